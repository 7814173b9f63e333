// What `inspect --json` reports for a slot is what the façade does with it.
import { expect } from "vitest";
import { inspectJson } from "../../src/inspect/index.js";
import { analyzeHeader, LIBRARIES, optionsFor, testWith } from "../support/index.js";

const isGivenUp = (role) => role.kind === "handle" && role.transfer !== "none" && role.transfer !== "kept";

for (const library of LIBRARIES.filter(({ name }) => /sqlite3|git2|cairo|cjson|yaml/.test(name))) {
  testWith([library.debian, "pkg-config"], library.name, async () => {
    const analysis = await analyzeHeader(undefined, optionsFor(library));
    const reports = new Map(inspectJson(analysis).functions.map((each) => [each.name, each]));
    const members = [...analysis.facade.functions, ...analysis.facade.classes.flatMap((each) => each.members)];
    expect(members.length).toBeGreaterThan(30);
    for (const { call } of members) {
      const { name, result, params, initializes } = reports.get(call.function.name);
      const done = call.params.map(({ role }) => [(role.value ?? role)?.release?.name, isGivenUp(role)]);
      const reported = params.map(({ release, ownership }, index) => [
        release,
        call.params[index].role.kind === "handle" && /consumed|unknown/.test(ownership),
      ]);
      const clear = initializes && (call.setsUp ?? call.params[initializes.param].role).clear?.name;
      expect([name, call.result?.release?.name, done, clear]).toEqual([
        name,
        result.release,
        reported,
        initializes?.clear,
      ]);
    }
  });
}
