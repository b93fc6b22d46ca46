// A browser with the site in it, and the command to compare it with.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { chromium, type Locator, type Page } from "playwright-core";
import type { Work } from "../src/work";

export function setting(name: string): string {
  return (
    process.env[name] ?? assert.fail(`${name} is not set: run \`cargo xtask check-playground\``)
  );
}

/** The page as it is opened from disk. */
export const INDEX = pathToFileURL(join(setting("SITE"), "index.html")).href;
export const scratch = mkdtempSync(join(tmpdir(), "lframe-playground-"));

const onPath = setting("PATH")
  .split(delimiter)
  .map((folder) => join(folder, "chromium"));
const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? onPath.find(existsSync) ?? assert.fail("no Chromium"),
  args: ["--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
});

after(async () => {
  await browser.close();
  rmSync(scratch, { recursive: true });
});

/** A test with a new profile, in which the page may log no error and ask for nothing but itself. */
export function scenario(name: string, use: (page: Page) => Promise<void>): void {
  test(name, async () => {
    const context = await browser.newContext({ viewport: { width: 1280, height: 800 } });
    context.setDefaultTimeout(120_000);
    const faults: string[] = [];
    context.on("weberror", (error) => faults.push(`${error.error()}`));
    context.on("console", (line) => line.type() === "error" && faults.push(line.text()));
    context.on("request", (request) => {
      const isOwn =
        /^(file|blob):/.test(request.url()) || request.url().startsWith(setting("SERVED"));
      if (!isOwn) faults.push(`asked for ${request.url()}`);
    });
    try {
      await use(await context.newPage());
      assert.deepEqual(faults, []);
    } finally {
      await context.close();
    }
  });
}

export function lframe(...words: string[]): { status: number | null; stdout: string } {
  return spawnSync(setting("LFRAME"), words, { encoding: "utf8", maxBuffer: 1 << 30 });
}

export function linkTo(work: Partial<Work>): string {
  return `${INDEX}#work=${gzipSync(JSON.stringify(work)).toString("base64url")}`;
}

export function bundled(name: string): string {
  return readFileSync(`../logics/${name}.ron`, "utf8");
}

/** Waits until the element shows this text. */
export async function sees(page: Page, selector: string, text: string | RegExp): Promise<void> {
  await page.locator(selector).filter({ hasText: text }).first().waitFor();
}

export function button(within: Page | Locator, name: string | RegExp): Locator {
  return within.getByRole("button", { name, exact: true });
}

export async function typeFile(page: Page, file: "logic" | "proof", text: string): Promise<void> {
  await page.getByRole("textbox", { name: `The ${file} file` }).click();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.insertText(text);
}

/** Waits for all the verdicts, and gives each as "Cut proved". */
export async function verdicts(page: Page): Promise<string[]> {
  await sees(page, "#verdict-status", "In all:");
  return page
    .locator("#verdict-table tr:has(.badge)")
    .evaluateAll((rows) =>
      rows.map((row) =>
        [".name", ".badge"].map((own) => row.querySelector(own)?.textContent).join(" "),
      ),
    );
}

export async function startGoal(page: Page, logic: string, goal: string): Promise<void> {
  await page.goto(linkTo({ logic: bundled(logic), tab: "prove" }));
  await page.getByLabel("Goal").click();
  await page.getByLabel("Goal").fill(goal);
  await page.keyboard.press("Enter");
  await sees(page, "#proof-status", "1 open branch");
}

/** Clicks a formula of an open sequent. */
export async function pick(page: Page, formula: string): Promise<void> {
  await button(page.locator("#derivation:not([inert]) .unproved"), formula).first().click();
}

/** Clicks a formula, and then a rule. */
export async function applyRule(page: Page, formula: string, rule: string): Promise<void> {
  await pick(page, formula);
  await page.locator(".offer").filter({ hasText: rule }).first().click();
}

/** Saves a file from the Download menu, and gives its path. */
export async function download(page: Page, group: string, label: string): Promise<string> {
  await page.locator("#busy").waitFor({ state: "hidden" });
  await button(page, "Download").click();
  const started = page.waitForEvent("download");
  await button(page.getByRole("group", { name: group }), label).click();
  const file = await started;
  const path = join(scratch, file.suggestedFilename());
  await file.saveAs(path);
  return path;
}
