// `npx tsx bench/audit/labels.ts <library>=<facts file>...`: the labels that what `audit --fix` has seen contradicts.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../../scripts/lib/root.mjs";
import { readFactsFile } from "../../src/facts/file.js";

/** The held-out set stays as it was labelled. */
const SETS = ["development", "further"];

let [compared, contradicted] = [0, 0];
for (const argument of process.argv.slice(2)) {
  const [library, path = ""] = argument.split("=");
  const labels = SETS.map((set) => join(root, "bench/ownership", set, "labels", `${library}.tsv`)).find(existsSync);
  const seen = path && readFactsFile(path)?.seen;
  if (!labels || !seen) {
    console.error(
      `${argument}: ${labels ? "there is no such facts file" : `no library of ${SETS.join(" or ")} has that name`}`,
    );
    process.exit(2);
  }
  for (const line of readFileSync(labels, "utf8").split("\n").slice(1)) {
    const [name, slot, ownership, release = ""] = line.split("\t");
    const verdict = seen.get(name)?.facts.verdicts?.[slot === "result" ? slot : Number(slot)];
    if (!verdict) continue;
    compared++;
    const isReleaser = !verdict.release || release === "*" || release.split(/[|, ]/).includes(verdict.release);
    if (verdict.ownership === ownership && isReleaser) continue;
    contradicted++;
    console.log(`${library}: ${line}: seen ${verdict.ownership} ${verdict.release ?? ""} (${verdict.saw})`);
  }
}
console.log(`${compared} labels were seen at run time, and ${contradicted} of them are contradicted.`);
process.exitCode = Number(contradicted > 0);
