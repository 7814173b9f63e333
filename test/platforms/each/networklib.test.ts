import { beforeAll, expect, onTestFinished, test } from "vitest";
import { webServer } from "../../support/web-server.js";
import { exampleFiles } from "../support/example.js";
import { platform } from "../support/platform.js";

const FETCH = `import { constants } from "node:os";
import { WebHost } from "./generated/networklib/index.js";
const [address, ...pages] = process.argv.slice(2);
const attempt = (action) => {
  try {
    return action();
  } catch (error) {
    return Object.keys(constants.errno).find((name) => constants.errno[name] === error.errno) ?? error.stack;
  }
};
console.log(JSON.stringify(attempt(() => {
  const host = new WebHost(address);
  const answers = pages.map((page) => attempt(() => host.getPage("/" + page)));
  host.dispose();
  return answers;
})));`;

const cwd = platform.project({ ...exampleFiles("networklib"), "fetch.js": FETCH });
const fetchPages = (...args: string[]) => JSON.parse(platform.output(["fetch.js", ...args], { cwd }));

beforeAll(() => void platform.cliOutput(["--format", "js"], { cwd, env: platform.withCompiler }));

test("the example runs", () => {
  expect(platform.output(["main.js"], { cwd })).toBe(
    "<h1>Hello from networklib</h1>\nConnections, with a shared reference: 1\nConnections, after an idle second: 2\n",
  );
});

test("pages arrive whole, a server that hung up is dialled again, and each failure has its errno", async () => {
  const server = await webServer();
  onTestFinished(server.stop);
  const answers = {
    chunked: `${"é".repeat(50000)}!`,
    missing: "ENOENT",
    "two words": "EINVAL",
    last: "bye",
    "hang-up": "bye",
    old: "until the end",
    opened: "4",
    cut: "ENOTCONN",
  };
  expect(fetchPages(server.address, ...Object.keys(answers))).toEqual(Object.values(answers));
  await server.stop();
  expect(fetchPages(server.address)).toBe("ECONNREFUSED");
});
