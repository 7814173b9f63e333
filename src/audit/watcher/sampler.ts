// Searches and stack traces cost far more than a call. Each place that wants one gets it for its first few turns, and
// then whenever its count doubles. Beyond that they are paid for by the calls, so the whole grows no faster than those.

export interface Purse {
  /** Whether there is anything left to spend. */
  readonly hasCredit: boolean;
}

export class Sampler {
  #turns = 0;
  #next = 1;
  readonly #purse: Purse;

  constructor(purse: Purse) {
    this.#purse = purse;
  }

  /** Counts a turn, and tells whether it is looked at closely. */
  takes(): boolean {
    if (++this.#turns < this.#next) return this.#purse.hasCredit;
    this.#next = this.#turns < 4 ? this.#turns + 1 : this.#turns * (this.#turns < 64 ? 2 : 8);
    return true;
  }
}
