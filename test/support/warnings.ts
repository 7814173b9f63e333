import { onTestFinished, vi } from "vitest";

/** Gathers the process's warnings in place of printing them, until the test ends. */
export function spyOnWarnings() {
  const warnings: unknown[] = [];
  const spy = vi.spyOn(process, "emitWarning").mockImplementation((warning) => void warnings.push(warning));
  onTestFinished(() => spy.mockRestore());
  return warnings;
}
