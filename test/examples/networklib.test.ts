import { constants } from "node:os";
import { join } from "node:path";
import { afterEach, beforeEach, describe, expect, test } from "vitest";
import { generate } from "../../src/index.js";
import { audited, SILENT, silence } from "../support/audit.js";
import { bind, cli, eventually, networklibFiles, output, project, runtimeBin, webServer } from "../support/index.js";

const { ENOENT, ENOTCONN, EINVAL, ECONNREFUSED } = constants.errno;
const WHOLE_EXAMPLE = /\.([ch]|ts|mjs)$/;

let server: Awaited<ReturnType<typeof webServer>>;
beforeEach(async () => {
  server = await webServer();
});
afterEach(() => server.stop());

test("with no config and no comments, the three pairs give Host and Connection", async () => {
  const files = Object.entries(networklibFiles()).map(([name, text]) => [
    name,
    name.endsWith(".h") ? text.replace(/\/\*[\s\S]*?\*\//g, "") : text,
  ]);
  const binding = await bind({
    name: "networklib",
    files: Object.fromEntries(files),
    options: { sources: "networklib.c", strict: true },
  });
  const { Connection, Host } = await binding.index();
  using host = new Host(server.address);
  using connection = host.connect();
  using direct = new Connection(server.address);
  expect([connection.retrieveWebPage("/a"), direct.retrieveWebPage("/b")]).toEqual([
    "<h1>Hello from /a</h1>",
    "<h1>Hello from /b</h1>",
  ]);
});

describe("WebHost", async () => {
  const [{ out }] = await generate(undefined, { cwd: project(networklibFiles(WHOLE_EXAMPLE)) });
  const { WebHost } = await import(join(out, "index.ts"));
  const failure = (errno: number) => expect.objectContaining({ name: "NativeError", errno });
  const othersOpen = () => {
    using probe = new WebHost(server.address);
    return Number(probe.getPage("/open")) - 1;
  };

  test("fetches any number of pages over one connection, also after a 404", () => {
    using host = new WebHost(server.address);
    expect(host.getPage("/chunked")).toBe(`${"é".repeat(50000)}!`);
    expect(() => host.getPage("/missing")).toThrow(failure(ENOENT));
    expect(host.getPage("/opened")).toBe("1");
  });

  test("connects again when the server has hung up", () => {
    using host = new WebHost(server.address);
    expect(["/last", "/hang-up", "/old", "/opened"].map((page) => host.getPage(page))).toEqual([
      "bye",
      "bye",
      "until the end",
      "4",
    ]);
  });

  test("throws for a cut response, a path with a line break, a bad port and a closed one", async () => {
    using host = new WebHost(server.address);
    expect(() => host.getPage("/cut")).toThrow(failure(ENOTCONN));
    expect(() => host.getPage("/a\r\nHost: b")).toThrow(failure(EINVAL));
    expect(() => new WebHost("127.0.0.1:99999")).toThrow(failure(EINVAL));
    await server.stop();
    expect(() => new WebHost(server.address)).toThrow(failure(ECONNREFUSED));
  });

  test("share() counts references to one connection", async () => {
    const first = new WebHost(server.address);
    const second = first.share();
    first.dispose();
    expect(second.getPage("/opened")).toBe("1");
    second.dispose();
    await eventually(othersOpen).toBe(0);
  });

  test("an idle connection closes, and the next call opens it again", async () => {
    using host = new WebHost(server.address);
    await eventually(othersOpen).toBe(0);
    expect(host.getPage("/a")).toBe("<h1>Hello from /a</h1>");
  });
});

test.each([
  ["node", "js", ["main.ts"]],
  ["bun", "ts", ["main.ts"]],
  ["deno", "js", ["run", "--allow-all", "main.ts"]],
  ["deno", "ts", ["run", "--allow-all", "--sloppy-imports", "main.ts"]],
])("the example runs on the npm package %s, generated as %s", (runtime, format, args) => {
  const cwd = project(networklibFiles(WHOLE_EXAMPLE));
  expect(cli(["--format", format], { cwd }).status).toBe(0);
  const env = { DENO_NO_UPDATE_CHECK: "1", DENO_DIR: join(cwd, "deno"), DO_NOT_TRACK: "1" };
  expect(output(runtimeBin(runtime), args, { cwd, env })).toBe(
    "<h1>Hello from networklib</h1>\nConnections, with a shared reference: 1\nConnections, after an idle second: 2\n",
  );
});

test("the example is silent under audit", () => {
  const cwd = project(networklibFiles(WHOLE_EXAMPLE));
  expect(cli([], { cwd }).status).toBe(0);
  const printed = expect.stringContaining("Connections, after an idle second: 2");
  expect(silence(audited([process.execPath, "--import", "tsx", "main.ts"], { cwd }))).toEqual({ ...SILENT, printed });
});
