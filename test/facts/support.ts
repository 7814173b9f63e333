import { signatureOf } from "../../src/facts/signature.js";
import { factsText } from "../../src/facts/text.js";
import { analyzeHeader } from "../support/index.js";

/** The text of a facts file for a header, from facts by the names of its functions. */
export async function factsFile(header: string, facts: object, { accepted = false, seen = {} } = {}): Promise<string> {
  const { functions } = (await analyzeHeader(header)).model;
  const entries = (all: object, more: object) =>
    new Map(
      Object.entries(all).map(([name, facts]) => {
        const signature = signatureOf(functions.find((fn) => fn.name === name));
        return [name, { signature, facts, ...more }];
      }),
    );
  return factsText({
    origin: undefined,
    learnt: entries(facts, accepted ? { accepted } : {}),
    seen: entries(seen, {}),
  });
}
