/**
 * Thrown where a declaration cannot be had exactly, and caught where it is listed as skipped.
 * It is no `Error`, because thousands are thrown for one library and a stack trace is costly.
 */
export class Refusal {
  readonly reason: string;
  /** The first fault, where this one only follows from another. */
  readonly cause: string;

  constructor(reason: string, cause = reason) {
    this.reason = reason;
    this.cause = cause;
  }
}

/** The text is not C, as opposed to C that has no exact binding. */
export class SyntaxRefusal extends Refusal {}

export function attempt<T>(work: () => T): T | Refusal {
  try {
    return work();
  } catch (thrown) {
    if (thrown instanceof Refusal) return thrown;
    throw thrown;
  }
}
