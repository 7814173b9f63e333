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
