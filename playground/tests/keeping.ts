// Reloads and links.

import assert from "node:assert/strict";
import {
  applyRule,
  bundled,
  button,
  INDEX,
  linkTo,
  scenario,
  sees,
  startGoal,
  typeFile,
  verdicts,
} from "./support";

const CUT =
  "p & q |- q by Cut\n  p & q |- p & q by Id\n  p & q, p & q |- q by AndL\n    p & q, p, q |- q\n";

scenario("the work survives a reload, another example and a new tab", async (page) => {
  await page.goto(`${INDEX}?logic=g3ip`);
  await typeFile(page, "logic", bundled("g3ip").replace('name: "G3ip"', 'name: "Mine"'));
  await page.getByRole("tab", { name: "Prove" }).click();
  await page.getByLabel("Goal").fill("p & q |- q & p");
  await page.keyboard.press("Enter");
  await applyRule(page, "q ∧ p", "AndR");
  await sees(page, "#proof-status", "2 open branches");
  await page.reload();
  await sees(page, "#proof-status", "2 open branches");

  await page.getByLabel("Examples").selectOption("k");
  await sees(page, "#editor", 'name: "K"');
  await page.reload();
  await sees(page, "#editor", 'name: "K"');
  const own = await page.locator("option").filter({ hasText: /^Mine/ }).getAttribute("value");
  await page.getByLabel("Examples").selectOption(own);
  await sees(page, "#proof-status", "2 open branches");

  const other = await page.context().newPage();
  await other.goto(INDEX);
  await sees(other, "#proof-status", "2 open branches");
  await button(other, "Finish all branches").click();
  await sees(other, "#proof-status", "proved");
  await page.getByRole("tab", { name: "Cases" }).click();
  assert.equal(await page.locator("option").filter({ hasText: /^Mine/ }).count(), 2);
  other.once("dialog", (dialog) => dialog.accept());
  await button(other, "Delete this work").click();
  await sees(other, "#about", "Xor");
  assert.equal(await other.locator("option").filter({ hasText: /^Mine/ }).count(), 1);
});

scenario(
  "a link holds the logic, the derivation and the stage of its elimination",
  async (page) => {
    await startGoal(page, "g3ip", "p & q |- q");
    await page.getByText("The derivation as a proof file").click();
    await typeFile(page, "proof", CUT);
    await button(page, "Eliminate the cuts").click();
    await button(page, "Next").click();
    await sees(page, "#stage-status", /^1 of/);
    await button(page, "Share a link").click();
    const link = await page.getByLabel("The link").inputValue();
    await page.evaluate(() => localStorage.clear());
    const other = await page.context().newPage();
    await other.goto(link);
    await sees(other, "#stage-status", /^1 of/);
    assert.equal(
      await other.locator("#stage-derivation").innerText(),
      await page.locator("#stage-derivation").innerText(),
    );
  },
);

scenario("markup in a link stays text", async (page) => {
  const tag = "<img/src=x/onerror=alert(1)>";
  const logic = `(name: "${tag}", about: "${tag}", sequent: "Gamma |- C",
    connectives: [Infix(symbol: "&", display: "${tag}", prec: 1)],
    rules: [(name: "I", conclusion: "Gamma, p |- p"),
      (name: "${tag}", premises: ["Gamma |- A", "Gamma |- B"], conclusion: "Gamma |- A & B")])`;
  await page.goto(linkTo({ logic, isDecided: true, goal: tag, proof: "p |- p & p" }));
  await verdicts(page);
  await sees(page, "#rules", tag);
  await page.getByRole("tab", { name: "Cases" }).click();
  await page.frameLocator("iframe").locator("h1").filter({ hasText: tag }).waitFor();
  assert.equal(await page.frameLocator("iframe").locator("img").count(), 0);
  await page.getByRole("tab", { name: "Prove" }).click();
  await button(page, "Start").click();
  await sees(page, "#proof-notes", tag);
  await page.locator(".formula").last().click();
  await sees(page, ".offer", tag);
  assert.equal(await page.locator("img").count(), 0);
});

scenario("a link has the limits of a file, and a damaged one says so", async (page) => {
  for (const size of [(4 << 20) + 1, 100 << 20]) {
    await page.goto("about:blank");
    await page.goto(linkTo({ logic: " ".repeat(size) }));
    await sees(page, "#notice", "more than the 4 MiB");
  }
  await page.goto(linkTo({ logic: bundled("k") }).slice(0, -40));
  await sees(page, "#notice", "damaged");
  await page.goto(
    linkTo({ logic: bundled("k"), tab: "prove", proof: "p |- p\n".padEnd(80_008, " p |- p\n") }),
  );
  await sees(page, "#proof-editor .problem", "at most 10000 sequents");
});
