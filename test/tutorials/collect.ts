/** Goes behind each program. `await collect()` collects garbage and lets the finalizers run. */
export const COLLECT = `
async function collect(): Promise<void> {
  (globalThis as { gc(): void } & typeof globalThis).gc();
  await new Promise((resolve) => setTimeout(resolve));
}`;
