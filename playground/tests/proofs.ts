// The goal box.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import {
  applyRule,
  button,
  download,
  lframe,
  pick,
  scenario,
  scratch,
  sees,
  startGoal,
  typeFile,
} from "./support";

scenario("a proof by clicks, with a split, an undo and a redo", async (page) => {
  await startGoal(page, "ill", "p * q |- q * p");
  await applyRule(page, "q ⊗ p", "TensorR");
  await button(page, "Apply TensorR").click();
  await sees(page, "#proof-status", "2 open branches");
  await button(page, "Finish all branches").click();
  await sees(page, "#proof-notes .badge", "refuted");
  await button(page, "Undo").click();
  await sees(page, "#proof-status", "1 open branch");
  await applyRule(page, "p ⊗ q", "TensorL");
  await applyRule(page, "q ⊗ p", "TensorR");
  await page.getByRole("radiogroup", { name: "p" }).getByLabel("right premise").check();
  await sees(page, ".preview", "q ⊢ q and p ⊢ p");
  await button(page, "Apply TensorR").click();
  await sees(page, "#proof-status", "The kernel has checked this derivation of 4 steps");
  await button(page, "Undo").click();
  await sees(page, "#proof-status", "1 open branch");
  await button(page, "Redo").click();
  await sees(page, "#proof-status", "proved");
  assert.equal(lframe("check", "ill", await download(page, "Derivation", "Certificate")).status, 0);
});

scenario("a term is chosen, and a wrong one is explained", async (page) => {
  await startGoal(page, "fo-lk", "all x. p(x) |- ex y. p(f(y))");
  await applyRule(page, "∃x. p(f(x))", "ExR");
  await page.getByPlaceholder("any term").fill("f(");
  await page.locator(".preview .problem").waitFor();
  await page.getByPlaceholder("any term").fill("c");
  await page.keyboard.press("Enter");
  await applyRule(page, "∀x. p(x)", "AllL");
  await button(page.locator("#menu"), "f(c)").click();
  await button(page, "Apply AllL").click();
  await sees(page, "#proof-status", "proved");
});

scenario("a list is divided by choosing the premises", async (page) => {
  await startGoal(page, "lambek", "p, q, q \\ r |- p * r");
  await applyRule(page, "q \\ r", "UnderL");
  await page
    .locator(".ways .option")
    .filter({ hasText: /^q ⊢ q/ })
    .click();
  await button(page, "Apply UnderL").click();
  await pick(page, "p ⊗ r");
  await button(page, "Finish this branch").click();
  await sees(page, "#proof-status", "proved");
});

scenario("a cut is inserted, and eliminated step by step as the command does it", async (page) => {
  await startGoal(page, "g3ip", "p & q |- q | r");
  await pick(page, "p ∧ q");
  await button(page, "Insert a cut").click();
  await page.locator(".offer").filter({ hasText: "Cut…" }).click();
  await page.getByPlaceholder("any formula").fill("q & p");
  await page.keyboard.press("Enter");
  await sees(page, "#proof-status", "2 open branches");
  await button(page, "Finish all branches").click();
  await sees(page, "#proof-status", "It uses Cut");

  const [proof, html] = [
    await download(page, "Sources", "Proof file"),
    join(scratch, "steps.html"),
  ];
  const { reductions } = JSON.parse(
    lframe("eliminate", "g3ip", proof, "--json", "--steps", "--html", html).stdout,
  );
  assert.ok(reductions.length > 1);
  await button(page, "Eliminate the cuts").click();
  for (const [at, { lemma, case: number }] of reductions.entries()) {
    await sees(page, "#stage-reduction", `Reduction ${at + 1}. ${lemma}, case ${number}:`);
    await sees(page, "#stage-derivation .claimed .label", lemma);
    await button(page, "Next").click();
  }
  await sees(page, "#stage-status", `Done, after ${reductions.length} reductions`);
  await sees(page, "#stage-derivation", "It uses the rules alone");
  assert.equal(await page.locator("#stage-derivation :is(.lemma, .claimed)").count(), 0);
  assert.equal(
    lframe("check", "g3ip", await download(page, "Elimination", "Certificate")).status,
    0,
  );
  const saved = await download(page, "Elimination", "HTML");
  assert.equal(readFileSync(saved, "utf8"), readFileSync(html, "utf8"));
  await page.goto(pathToFileURL(html).href);
  assert.equal(await page.locator("#reductions figure:visible").count(), reductions.length);
});

scenario("a wrong line of a proof file is underlined", async (page) => {
  await startGoal(page, "g3ip", "p & q |- q | r");
  await page.getByText("The derivation as a proof file").click();
  await typeFile(page, "proof", "p & q |- q | r by AndL\n  p, q |- q | r by OrR2\n    p, q |- q");
  assert.equal(await page.locator(".cm-lintRange-error").textContent(), "p, q |- q");
  await sees(page, "#proof-editor .problem", "which could be p, q |- r");
});

scenario("a goal that is too deep for the browser leaves the page working", async (page) => {
  await startGoal(page, "g3cp", "|- p -> p");
  await page.getByLabel("Goal").fill(`|- ${"p -> ".repeat(9000)}p`);
  await button(page, "Start").click();
  await sees(page, "#proof-notes", "nested too deeply");
  await applyRule(page, "p → p", "ImpR");
  await sees(page, "#proof-status", "proved");
});
