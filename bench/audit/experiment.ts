// Plants one fault at a time in a tutorial, and sees whether the audit names it and whether `--fix` leads back.
import { basename } from "node:path";
import { argumentOf, type Finding, findingsOf } from "../../src/audit/findings.js";
import { writeSeen } from "../../src/audit/fix.js";
import { slotName } from "../../src/audit/tally.js";
import { InputError } from "../../src/diagnostics.js";
import { LISTED } from "./listed.js";
import { derivedFlips, type Flip } from "./plan.js";
import { type Outcome, Subject } from "./subject.js";
import { tutorialNamed } from "./tutorials.js";

export interface Trial {
  tutorial: string;
  flip: Flip;
  /** The config refuses the line, or it changes no code. It then counts for nothing. */
  isVoid: boolean;
  isNamed: boolean;
  leadsBack: boolean;
  /** All that was reported with the fault in, and after `--fix`. */
  reported: string[];
  afterFix: string[];
}

function findingsIn({ folders }: Outcome): Finding[] {
  return folders.flatMap(({ slots }) => [...slots.values()].flatMap(findingsOf));
}

const label = ({ kind, slot, note }: Finding): string =>
  `${slot.function}(${slotName(slot.assumed, slot.at)}) ${kind}: ${note.fault}`;

/** Throws if the tutorial is not silent as it stands. */
export async function* trialsOf(tutorial: string, chosen: (flip: Flip) => boolean = () => true): AsyncGenerator<Trial> {
  const definition = tutorialNamed(tutorial);
  const subject = await Subject.of(definition);
  try {
    const rightBundle = subject.bundle(definition.program);
    const right = await subject.audit(rightBundle);
    const alarms = findingsIn(right).map(label);
    if (alarms.length > 0 || right.stdout !== definition.prints || right.status !== 0)
      throw new Error(
        `${tutorial} ends with ${right.status} as it stands, and reports: ${alarms.join("; ")}\n${right.stdout}`,
      );
    for (const folder of right.folders) {
      const flips = [...derivedFlips(folder), ...(LISTED[`${tutorial} ${basename(folder.path)}`] ?? [])];
      for (const flip of flips.filter(chosen)) {
        const trial = { tutorial, flip, isVoid: true, isNamed: false, leadsBack: false, reported: [], afterFix: [] };
        yield { ...trial, ...(await run(subject, folder.path, flip, definition, rightBundle)) };
      }
      subject.resetFacts(folder.path);
      await subject.generate(folder.path);
    }
  } finally {
    subject.remove();
  }
}

async function run(
  subject: Subject,
  folder: string,
  flip: Flip,
  tutorial: { program: string; prints: string },
  rightBundle: string,
): Promise<Partial<Trial>> {
  const program = flip.program ?? tutorial.program;
  subject.resetFacts(folder);
  let bundle: string;
  try {
    await subject.generate(folder, { functions: { [flip.function]: flip.planted } });
    bundle = subject.bundle(program);
  } catch (error) {
    // A line may also rename what the program imports.
    if (error instanceof InputError || "errors" in (error as object)) return {};
    throw error;
  }
  if (bundle === rightBundle) return {};
  const planted = await subject.audit(bundle);
  // With another signature or place in the façade, the program may stop before the call.
  if (!planted.folders.some(({ called }) => called.has(flip.function))) return {};
  const slots = planted.folders
    .flatMap((each) => [...each.slots.values()])
    .filter((each) => each.function === flip.function);
  // The program gives it away or closes it, so the planted releaser is never called.
  if (flip.sort === "wrong releaser" && !slots.some(({ sights }) => sights.has("disposed"))) return {};
  const findings = findingsIn(planted);
  const isNamed = findings.some(({ kind, slot, note }) => {
    const named = [slot, argumentOf(slot, note)].map((each) => each && slotName(each.assumed, each.at));
    return slot.function === flip.function && named.includes(flip.slot) && (flip.kind ?? kind) === kind;
  });

  for (const each of planted.folders) if (each.path === folder) writeSeen(subject.factsPath(folder), each);
  await subject.generate(folder);
  const fixedBundle = subject.bundle(program);
  // The very code that was found silent at the start.
  const fixed = fixedBundle === rightBundle ? undefined : await subject.audit(fixedBundle);
  const afterFix = fixed ? findingsIn(fixed).map(label) : [];
  if (fixed && (fixed.status !== 0 || (!flip.program && fixed.stdout !== tutorial.prints)))
    afterFix.push("the program fails");
  return { isVoid: false, isNamed, leadsBack: afterFix.length === 0, reported: findings.map(label), afterFix };
}
