import { expect, test } from "vitest";
import { cli, project } from "../support/index.js";

const HEADER = `typedef struct box box;
box *box_new(void);
void box_free(box *b);
int box_size(box *b, int unit);
`;

// Each config marks the line that is at fault.
test.each([
  [
    "a name that is taken",
    `classes: { box: {\n name: "Box" } },\nfunctions: { box_size: {\n name: "dispose" // here\n} }`,
  ],
  ["a key with a dot in it", `names: {\n "box.size": "x" // here\n}`],
  ["a code that is no constant", `functions: { box_size: {\n fails: { unless: ["FINE"] } // here\n} }`],
  ["a parameter that is not there", `functions: { box_size: { params: {\n unit: {},\n units: {} // here\n} } }`],
])("%s is shown at its line in the config", (_, options) => {
  const config = `export default {\nheaders: "box.h",\n${options}\n};\n`;
  const line = config.split("\n").findIndex((each) => each.includes("// here")) + 1;
  const { status, stderr } = cli([], { cwd: project({ "box.h": HEADER, "gen-facade.config.ts": config }) });
  expect(status).toBe(1);
  expect(stderr).toMatch(new RegExp(`^gen-facade.config.ts:${line}:2: error: `, "m"));
});
