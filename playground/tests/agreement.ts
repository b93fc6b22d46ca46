// The page and the command give the same verdicts.

import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { INDEX, lframe, scenario, verdicts } from "./support";

function byCommand(command: string, logic: string): string[] {
  const results: { name: string; verdict: string }[] = JSON.parse(
    lframe(command, logic, "--json").stdout,
  ).results;
  return results.map(({ name, verdict }) => `${name} ${verdict}`).sort();
}

scenario("the verdicts are the command's on every bundled logic", async (page) => {
  const names = readdirSync("../logics").flatMap((file) => /^(.*)\.ron$/.exec(file)?.[1] ?? []);
  assert.ok(names.length > 0);
  await page.goto(INDEX);
  await verdicts(page);
  for (const name of names) {
    await page.getByLabel("Examples").selectOption(name);
    const stated = byCommand("verify", name);
    assert.deepEqual((await verdicts(page)).sort(), stated, `verify ${name}`);
    await page.getByLabel("What to decide").selectOption("standard");
    const standard = byCommand("analyze", name);
    assert.deepEqual((await verdicts(page)).sort(), standard, `analyze ${name}`);
  }
});
