// `npx tsx bench/audit/labels.ts <facts file...>`: the labels that what `audit --fix` has seen contradicts.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../../scripts/lib/root.mjs";
import { readFactsFile } from "../../src/facts/file.js";

/** The held-out set stays as it was labelled. */
const SETS = ["development", "further"];

const seen = new Map(process.argv.slice(2).flatMap((path) => [...(readFactsFile(path)?.seen ?? [])]));
let [compared, contradicted] = [0, 0];
for (const set of SETS) {
  const folder = join(root, "bench/ownership", set, "labels");
  for (const file of readdirSync(folder)) {
    for (const line of readFileSync(join(folder, file), "utf8").split("\n").slice(1)) {
      const [name, slot, ownership, release = ""] = line.split("\t");
      const verdict = seen.get(name)?.facts.verdicts?.[slot === "result" ? slot : Number(slot)];
      if (!verdict) continue;
      compared++;
      const isReleaser = !verdict.release || release === "*" || release.split(/[|, ]/).includes(verdict.release);
      if (verdict.ownership === ownership && isReleaser) continue;
      contradicted++;
      console.log(
        `${set}/labels/${file}: ${line}: seen ${verdict.ownership} ${verdict.release ?? ""} (${verdict.saw})`,
      );
    }
  }
}
console.log(`${compared} labels were seen at run time, and ${contradicted} of them are contradicted.`);
process.exitCode = Number(contradicted > 0);
