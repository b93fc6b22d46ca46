// Starts the page, and gives its controls their jobs.

import "../../crates/lf-html/src/page.js";
import { explanation, find, part } from "./dom";
import { Lane } from "./lane";
import { notify, Page } from "./page";
import { LINK, TABS } from "./work";

function wireToolbar(page: Page): void {
  const file = find("file", HTMLInputElement);
  const actions: Record<string, () => unknown> = {
    open: () => file.click(),
    share: () => page.share(),
    forget: () => page.forget(),
    decide: () => page.decide(),
    redecide: () => page.decide(),
    stop: () => page.stop(),
    fold: () => {
      part("editor").hidden = !part("editor").hidden;
      part("fold").textContent = part("editor").hidden ? "Show the file" : "Hide the file";
    },
  };
  for (const [id, act] of Object.entries(actions)) part(id).addEventListener("click", act);
  file.addEventListener("change", async () => {
    for (const chosen of file.files ?? []) await page.openFile(chosen);
    file.value = "";
  });
  part("download-list").addEventListener("beforetoggle", (event) => {
    if (event.newState === "open") page.listDownloads();
  });
  part("download-list").addEventListener("click", ({ target }) => {
    if (target instanceof HTMLButtonElement) part("download-list").hidePopover();
  });
}

function wireTabs(page: Page): void {
  TABS.forEach((tab, at) => {
    part(`tab-${tab}`).addEventListener("click", () => page.showTab(tab));
    part(`tab-${tab}`).addEventListener("keydown", ({ key }) => {
      const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
      const next = step && TABS.at((at + step) % TABS.length);
      if (!next) return;
      page.showTab(next);
      part(`tab-${next}`).focus();
    });
  });
}

async function start(): Promise<void> {
  const loader = new Lane(() => undefined);
  const examples = await loader.examples();
  loader.close();
  if (examples.kind === "problem") notify(...explanation(examples.problem));
  if (examples.kind !== "answer") return;
  const page = new Page(examples.answer);
  wireToolbar(page);
  wireTabs(page);
  addEventListener("keydown", ({ key, ctrlKey, metaKey }) => {
    if (key === "Enter" && (ctrlKey || metaKey)) page.decide();
  });
  // The fragment of the address is for links. The script of the reports does the scrolling.
  addEventListener("click", (event) => {
    if (event.target instanceof Element && event.target.closest("a[href^='#']")) {
      event.preventDefault();
    }
  });
  addEventListener("hashchange", () => {
    if (location.hash.startsWith(LINK)) void page.visit();
  });
  await page.visit();
  document.body.inert = false;
}

void start();
