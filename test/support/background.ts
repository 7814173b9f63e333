import { spawn } from "node:child_process";
import { once } from "node:events";
import { expect, onTestFinished } from "vitest";

/** Starts Node.js with these arguments, and stops it when the test ends. */
export function background(args: string[], cwd: string, env?: Record<string, string>) {
  const child = spawn(process.execPath, args, {
    cwd,
    env: { ...process.env, ...env },
    stdio: ["ignore", "pipe", "pipe"],
  });
  let printed = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (data) => (printed += data));
  const ended = once(child, "close");
  onTestFinished(async () => {
    child.kill("SIGKILL");
    await ended;
  });
  return { child, ended, printed: () => printed };
}

/** `expect` that tries again until the value is right. The time is only a bound for a test that fails. */
export function eventually<T>(value: () => T) {
  return expect.poll(value, { timeout: 60_000, interval: 100 });
}
