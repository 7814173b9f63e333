// The one rule for collisions: everything that wants a contested or reserved name takes its next choice instead.

import { InputError } from "../../../diagnostics.js";
import { isIdentifier, toIdentifier } from "../../../text/identifier.js";

export interface Claim {
  /** The C name, which is the last choice. */
  source: string;
  /** Best first. */
  choices: string[];
  /** From the config: it is taken as it is, or refused. */
  fixed?: string | undefined;
  /** Where in the config `fixed` stands. */
  configPath?: string[];
  take(name: string): void;
}

export interface ClassClaims {
  own: Claim[];
  /** For the types of other libraries, which choose later. */
  foreign: Claim[];
  /** For objects that C passes as `void *` or `char *`, which choose after all else. */
  last?: Claim[];
}

/** Gives each claim a name that is not in `taken`, and adds them to it. The order of the claims plays no part. */
export function settleNames(claims: Claim[], taken: Set<string>): void {
  let open = claims.filter((claim) => !takeFixed(claim, taken));
  for (let round = 0; open.length > 0; round++) {
    const wanted = new Map<string, Claim>();
    const contested = new Map<string, Claim[]>();
    for (const claim of open) {
      const name = choice(claim, round);
      const first = wanted.get(name);
      if (!first) wanted.set(name, claim);
      else if (!contested.get(name)?.push(claim)) contested.set(name, [first, claim]);
    }
    const losers: Claim[] = [];
    // A name that is exactly someone's C name is theirs. So is a last resort, or they would go on for ever.
    const firstWins = round > 4;
    wanted.forEach((first, name) => {
      const rivals = contested.get(name);
      const best = !rivals || firstWins ? first : rivals.find(({ source }) => source === name);
      const winner = isIdentifier(name) && !taken.has(name) ? best : undefined;
      if (winner) {
        winner.take(name);
        taken.add(name);
      }
      if (rivals || !winner) for (const claim of rivals ?? [first]) if (claim !== winner) losers.push(claim);
    });
    open = losers;
  }
}

function choice({ choices, source }: Claim, round: number): string {
  return choices[round] ?? toIdentifier(source) + "_".repeat(round - choices.length);
}

function takeFixed({ fixed, configPath, source, take }: Claim, taken: Set<string>): boolean {
  if (fixed === undefined) return false;
  if (!isIdentifier(fixed) || taken.has(fixed)) {
    const cause = isIdentifier(fixed) ? "is reserved, or given to something else too" : "is not an identifier";
    throw new InputError({
      message: `the config names ${source} ${JSON.stringify(fixed)}, which ${cause}`,
      configPath,
      hint: "Choose another name.",
    });
  }
  take(fixed);
  taken.add(fixed);
  return true;
}
