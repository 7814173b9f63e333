import { differences } from "../c/differences.js";
import type { CModel } from "../c/model.js";
import type { Target } from "../c/target.js";
import type { Binding } from "../config/binding.js";
import { InputError, type Warn } from "../diagnostics.js";
import { readDeclarations } from "./analyze.js";

/**
 * A binding may be read otherwise than its library is compiled: with the built-in system headers, or for MSVC where the
 * compiler is MinGW's. This reads it as for `compiled`, with the system headers that this machine has for that, and
 * refuses it if memory would be misread.
 */
export function checkAgreement(binding: Binding, model: CModel, compiled: Target, warn: Warn): void {
  const other = readAs({ ...binding, target: compiled.triple, targets: [], cc: undefined });
  const { triple } = model.target;
  const [cause, hint] =
    compiled.triple === triple
      ? [
          `between the built-in system headers and those of ${triple}`,
          "leave it out with --exclude, or settle the header's choice with -D",
        ]
      : [
          `between ${triple} and ${compiled.triple}, which the compiler builds for`,
          `make ${compiled.triple} the target`,
        ];
  const found = (other ? differences(model, other) : []).map(({ what, place, isInMemory }) => ({
    isInMemory,
    fault: { message: `${what} differs ${cause}`, place, hint },
  }));
  const faults = found.flatMap(({ isInMemory, fault }) => (isInMemory ? fault : []));
  if (faults.length > 0) throw new InputError(...faults);
  for (const { fault } of found) warn(fault);
}

/** A header that cannot be read that way does not compile either, and the compiler says why. */
function readAs(binding: Binding): CModel | undefined {
  try {
    return readDeclarations(binding, { warn: () => {} }).model;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
