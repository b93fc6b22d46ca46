// Is sent the WebAssembly module, and then requests.

import { answer, initSync } from "bindings";

addEventListener("message", ({ data }: MessageEvent<ArrayBuffer | string>) => {
  try {
    if (typeof data === "string") answer(data);
    else initSync({ module: data });
  } catch (error) {
    const crash = /call stack|recursion/.test(String(error))
      ? "this is nested too deeply for the stack of a browser"
      : `the browser ended the work, perhaps for lack of memory (${error})`;
    postMessage(JSON.stringify({ crash }));
  }
});
