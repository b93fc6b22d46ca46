// The keyboard, dark mode, a narrow screen and a slow line.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import type { Page } from "playwright-core";
import { applyRule, INDEX, scenario, sees, setting, startGoal, verdicts } from "./support";

async function tabTo(page: Page, selector: string): Promise<void> {
  for (let presses = 0; presses < 30; presses++) {
    await page.keyboard.press("Tab");
    if ((await page.locator(`${selector}:focus`).count()) > 0) return;
  }
  assert.fail(`Tab does not reach ${selector}`);
}

/** Waits until the focus is on this, and presses a key there. */
async function press(page: Page, focused: string | RegExp, key: string): Promise<void> {
  await sees(page, ":focus", focused);
  await page.keyboard.press(key);
}

scenario("a proof takes no mouse", async (page) => {
  await page.goto(`${INDEX}?logic=g3ip`);
  await verdicts(page);
  await tabTo(page, "[role=tab]");
  await page.keyboard.press("ArrowLeft");
  await tabTo(page, "#goal");
  await page.keyboard.type("p & q |- q | r\n");
  await press(page, /^p ∧ q$/, "ArrowRight");
  await press(page, /^q ∨ r$/, "Enter");
  await press(page, /^OrR1/, "Escape");
  await press(page, /^q ∨ r$/, "Enter");
  await press(page, /^OrR1/, "Tab");
  await press(page, /^OrR2/, "Enter");
  await sees(page, ".unproved", "p ∧ q ⊢ r");
  await press(page, /^p ∧ q$/, "ControlOrMeta+z");
  await sees(page, ".unproved", "q ∨ r");
  await press(page, /^p ∧ q$/, "Enter");
  await press(page, /^AndL/, "Enter");
  await press(page, /^p$/, "Enter");
  await press(page, "Finish this branch", "Enter");
  await sees(page, "#proof-status", "proved");
});

scenario("the page and the editor follow dark mode", async (page) => {
  await page.goto(INDEX);
  await verdicts(page);
  const red = async (selector: string, property: string): Promise<number> => {
    const colour = await page
      .locator(selector)
      .first()
      .evaluate((element, own) => getComputedStyle(element).getPropertyValue(own), property);
    return Number(/\d+/.exec(colour)?.[0]);
  };
  for (const colorScheme of ["dark", "light"] as const) {
    await page.emulateMedia({ colorScheme });
    const papers = [
      await red("body", "background-color"),
      await red(".cm-gutters", "background-color"),
    ];
    const inks = [await red(".cm-content", "color"), await red(".cm-content", "caret-color")];
    const [low, high] = colorScheme === "dark" ? [papers, inks] : [inks, papers];
    assert.ok(
      Math.max(...low) < 64 && Math.min(...high) > 192,
      `${colorScheme}: ${low} and ${high}`,
    );
  }
});

scenario("nothing runs off a narrow screen", async (page) => {
  await page.setViewportSize({ width: 360, height: 700 });
  const width = (): Promise<number> => page.evaluate(() => document.documentElement.scrollWidth);
  await page.goto(`${INDEX}?logic=nested-k`);
  await verdicts(page);
  assert.ok((await width()) <= 360);
  await startGoal(page, "ill", "a -o b, b -o c, c -o d, d -o e, e -o f, a, g |- f * g");
  await applyRule(page, "f ⊗ g", "TensorR");
  await page.getByRole("radiogroup", { name: "g" }).getByLabel("right premise").check();
  assert.ok((await width()) <= 360);
});

test("the download is under 3 MB compressed", (context) => {
  const files = readdirSync(setting("SITE"), { withFileTypes: true }).filter((own) => own.isFile());
  const sizes = files.map((own) => gzipSync(readFileSync(join(setting("SITE"), own.name))).length);
  const total = sizes.reduce((sum, size) => sum + size, 0);
  context.diagnostic(`${total} bytes with gzip`);
  assert.ok(files.length >= 4 && total < 3_000_000);
});
