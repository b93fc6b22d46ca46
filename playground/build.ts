// Bundles the page: `npm run build -- BINDINGS SITE`. `cargo xtask playground` calls it.
//
// A page that is opened from disk may load classic scripts and little else. So the worker and the
// WebAssembly module are strings in one such script.

import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { type BuildOptions, build } from "esbuild";

const [bindings, site] = process.argv.slice(2);
if (bindings === undefined || site === undefined) throw new Error("give two folders");
mkdirSync(site, { recursive: true });

const read = (path: string): string => readFileSync(path, "utf8");
const common = {
  bundle: true,
  minify: true,
  format: "iife",
  target: "es2022",
  logLevel: "warning",
} satisfies BuildOptions;

const worker = await build({
  ...common,
  entryPoints: ["src/worker.ts"],
  alias: { bindings: join(bindings, "engine.js") },
  write: false,
});
const engine = {
  worker: worker.outputFiles.map((file) => file.text).join(""),
  module: gzipSync(readFileSync(join(bindings, "engine_bg.wasm")), { level: 9 }).toString("base64"),
};
writeFileSync(join(site, "engine.js"), `var lframeEngine = ${JSON.stringify(engine)};\n`);

const tutorial = /```ron\n(.*?)```/s.exec(read("../docs/tutorial.md").replaceAll("\r", ""))?.[1];
if (tutorial === undefined) throw new Error("the tutorial has no logic file");
const page = await build({
  ...common,
  entryPoints: { page: "src/main.ts", style: "src/style.css" },
  define: { TUTORIAL: JSON.stringify(tutorial) },
  outdir: site,
  metafile: true,
});

// The frame of a report inherits the page's policy, which must therefore name the report's script.
const script = read("../crates/lf-html/src/page.js").replaceAll("\r", "");
const hash = createHash("sha256").update(script).digest("base64");
writeFileSync(join(site, "index.html"), read("src/index.html").replace("REPORT-SCRIPT", hash));

const folders = Object.keys(page.metafile.inputs).flatMap(
  (input) => /^node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? [],
);
const notices = [...new Set(folders)].map(
  (folder) => `${folder.replace("node_modules/", "")}\n\n${read(join(folder, "LICENSE"))}`,
);
writeFileSync(join(site, "notices.txt"), ["page.js includes these.\n", ...notices].join("\n\n"));
