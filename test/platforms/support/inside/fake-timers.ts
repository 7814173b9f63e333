// Vitest's fake timers, for `setTimeout` alone. Those of node:test differ between runtimes.
const real = { setTimeout, clearTimeout };
const pending = new Set<{ due: number; action: () => void }>();
let now = 0;

export function useFakeTimers(): void {
  globalThis.setTimeout = (action, milliseconds) => {
    const timer = { due: now + milliseconds, action };
    pending.add(timer);
    return timer;
  };
  globalThis.clearTimeout = (timer) => pending.delete(timer) || real.clearTimeout(timer);
}

export function useRealTimers(): void {
  Object.assign(globalThis, real);
  pending.clear();
}

export function advanceTimersByTime(milliseconds: number): void {
  const end = now + milliseconds;
  for (;;) {
    const [next] = [...pending].filter(({ due }) => due <= end).sort((a, b) => a.due - b.due);
    if (!next) break;
    pending.delete(next);
    now = next.due;
    next.action();
  }
  now = end;
}
