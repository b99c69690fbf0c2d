import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

const require = createRequire(import.meta.url);
const source = readFileSync(require.resolve("axe-core/axe.min.js"), "utf8");

/** What axe finds wrong with the page as it stands, as "rule: element". */
export async function findViolations(page) {
  if (await page.evaluate(() => !window.axe)) await page.evaluate(source);
  return page.evaluate(async () => {
    // Every rule runs, but the elements that pass are not described.
    const { violations } = await window.axe.run({ resultTypes: ["violations"] });
    return violations.flatMap(({ id, nodes }) => nodes.map(({ target }) => `${id}: ${target}`));
  });
}
