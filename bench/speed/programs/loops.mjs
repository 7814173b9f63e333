import assert from "node:assert/strict";

/** The median time of each loop in milliseconds, taking turns, after rounds that warm them up. Both must give `want`. */
export function race(rounds, want, ours, theirs) {
  const times = { ours: [], theirs: [] };
  for (let round = -2; round < rounds; round++) {
    for (const [side, loop] of Object.entries({ ours, theirs })) {
      const start = performance.now();
      const got = loop();
      if (round >= 0) times[side].push(performance.now() - start);
      assert.equal(got, want);
    }
  }
  const median = (values) => values.sort((a, b) => a - b)[rounds >> 1];
  return { ours: median(times.ours), theirs: median(times.theirs) };
}

/** Each of `loops` is a number of calls, the result, and the two loops. Gives the time of one call on each side. */
export function nanosecondsOf(loops) {
  const times = Object.entries(loops).map(([name, [count, want, ours, theirs]]) => {
    const medians = race(21, want, ours, theirs);
    return [name, { ours: (medians.ours * 1e6) / count, theirs: (medians.theirs * 1e6) / count }];
  });
  return Object.fromEntries(times);
}
