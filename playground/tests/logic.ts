// The editor, the verdicts and their cases.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import {
  bundled,
  button,
  download,
  INDEX,
  lframe,
  linkTo,
  scenario,
  scratch,
  sees,
  setting,
  typeFile,
  verdicts,
} from "./support";

scenario("the slip of the tutorial is found and repaired", async (page) => {
  await page.goto(INDEX);
  assert.ok((await verdicts(page)).includes("Cut refuted"));
  await sees(page, "#verdict-table", "p ⊢ p ⊕ p and p, p ⊕ p ⊢ but not p ⊢");

  await page
    .locator("#verdict-table")
    .getByRole("link", { name: "Cut", exact: true })
    .first()
    .click();
  const report = page.frameLocator("#report iframe");
  await report.locator("summary:focus").filter({ hasText: "Cut refuted" }).waitFor();
  await report.getByText("broken by the counterexample").first().waitFor();
  await report.getByRole("link", { name: "Id", exact: true }).first().click();
  await report.locator("summary:focus").filter({ hasText: "Id proved" }).waitFor();

  await page.locator(".cm-line").filter({ hasText: 'premises: ["Gamma |- A, B, Delta"]' }).click();
  for (const key of ["End", "ArrowLeft", "ArrowLeft"]) await page.keyboard.press(key);
  await page.keyboard.type(', "Gamma, A, B |- Delta"');
  await sees(page, "#report-status", "The file has changed");
  assert.ok(await report.getByText("broken by the counterexample").first().isVisible());
  await page.getByRole("tab", { name: "Rules and verdicts" }).click();
  await sees(page, "#rules", "Γ, A, B ⊢ Δ");
  await button(page, "Decide").click();
  assert.ok((await verdicts(page)).includes("Cut proved"));
  await sees(page, "#verdict-status", "In all: 13 proved.");

  const logic = await download(page, "Sources", "Logic file");
  const checked = lframe("check", logic, await download(page, "Verdicts", "Certificate"));
  assert.match(checked.stdout, /The certificate holds for Xor.*proved +Cut /s);
  assert.match(
    readFileSync(await download(page, "Verdicts", "LaTeX"), "utf8"),
    /\\end\{document\}/,
  );
  assert.match(readFileSync(await download(page, "Verdicts", "Coq"), "utf8"), /thm_Cut\b/);
});

scenario("a mistake is underlined in place, and the last rules stay", async (page) => {
  await page.goto(`${INDEX}?logic=g3ip`);
  await sees(page, "#rules", "AndL");
  await typeFile(page, "logic", '(name: "𝔸⊕", connectives: [], sequent: "Gamma |- C", rulez: [])');
  assert.equal(await page.locator(".cm-lintRange-error").textContent(), "rulez");
  await sees(page, "#editor .problem", /Line 1.*rules/);
  await sees(page, "#rules.stale", "AndL");
});

scenario("the address names a logic, from disk or from the server", async (page) => {
  for (const index of [INDEX, `${setting("SERVED")}index.html`]) {
    await page.goto(`${index}?logic=S4`);
    assert.ok((await verdicts(page)).includes("Cut proved"));
    await sees(page, "#about", "S4");
  }
  await page.goto(`${INDEX}?logic=s44`);
  await sees(page, "#notice", "There is no bundled logic s44");
});

scenario("a file is opened in the encoding that it has", async (page) => {
  await page.goto(INDEX);
  await verdicts(page);
  const path = join(scratch, "wide.ron");
  writeFileSync(path, `\uFEFF${bundled("lambek")}`, "utf16le");
  await page.locator("#file").setInputFiles(path);
  await sees(page, "#rules", "UnderL");
  writeFileSync(path, " ".repeat((4 << 20) + 1));
  await page.locator("#file").setInputFiles(path);
  await sees(page, "#notice", "the limit is 4 MiB");
});

scenario("verdicts arrive one by one, and long work can be stopped", async (page) => {
  const boxes = Array.from(
    { length: 60 },
    (_, at) => `#${String.fromCharCode(97 + (at % 26)).repeat(1 + at / 26)}`,
  );
  const rule = (box: string, at: number): string =>
    `(name: "K${at}", premises: ["Gamma, ${box} Sigma |- A"], conclusion: "Pi, ${box} Gamma, ${box} Sigma |- ${box} A, Delta")`;
  const logic = `(name: "Many", extends: "g3cp",
    connectives: [${boxes.map((box) => `Prefix(symbol: "${box}")`)}], rules: [${boxes.map(rule)}])`;
  await page.goto(linkTo({ logic, isDecided: true }));
  await sees(page, "#verdict-status", /Deciding: [1-9]\d* done, [1-9]\d* to go/);
  await button(page, "Stop").click();
  await sees(page, "#verdict-status", "Stopped");
  await sees(page, "#verdict-table", "proved");
  await sees(page, "#verdict-rest", "Not yet decided");
  await page.getByLabel("Examples").selectOption("g3cp");
  assert.ok((await verdicts(page)).includes("Cut proved"));
});
