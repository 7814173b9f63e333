// Closures where the system refuses executable memory, so that they share the back end's slots as they do on macOS.
import { join } from "node:path";
import { expect, test } from "vitest";
import { bind, output, writeFiles } from "../support/index.js";

const { dir, out } = await bind({
  header: `typedef int (*lib_step)(void);
    typedef struct lib_deck lib_deck;
    lib_deck *lib_deck_new(void);
    void lib_deck_free(lib_deck *deck);
    void lib_deck_set_step(lib_deck *deck, lib_step step);
    void lib_deck_set_spare(lib_deck *deck, lib_step step);
    void lib_deck_add_step(lib_deck *deck, lib_step step);
    void lib_deck_use_step(lib_deck *deck, lib_step step);
    int lib_deck_run(lib_deck *deck, int index);
    int lib_deck_run_last(lib_deck *deck);
    int lib_foreach(lib_step visit);
    int lib_walk(lib_step visit);
    int lib_run_first_walked(void);`,
  source: `#include <stdlib.h>
    #include "lib.h"
    struct lib_deck { int count; lib_step last, steps[3000]; };
    static lib_step first;
    lib_deck *lib_deck_new(void) { return calloc(1, sizeof(lib_deck)); }
    void lib_deck_free(lib_deck *deck) { free(deck); }
    void lib_deck_add_step(lib_deck *deck, lib_step step) { deck->last = step; if (deck->count < 3000) deck->steps[deck->count++] = step; }
    void lib_deck_set_step(lib_deck *deck, lib_step step) { lib_deck_add_step(deck, step); }
    void lib_deck_set_spare(lib_deck *deck, lib_step step) { deck->last = step; }
    void lib_deck_use_step(lib_deck *deck, lib_step step) { deck->last = step; }
    int lib_deck_run(lib_deck *deck, int index) { return deck->steps[index](); }
    int lib_deck_run_last(lib_deck *deck) { return deck->last(); }
    int lib_foreach(lib_step visit) { return visit(); }
    int lib_walk(lib_step visit) { if (!first) first = visit; return visit(); }
    int lib_run_first_walked(void) { return first(); }`,
  files: {
    // The engine's own code is writable too, so it is not affected.
    "refuse.c": `#include <errno.h>
      #include <sys/mman.h>
      #include <sys/syscall.h>
      #include <unistd.h>
      int mprotect(void *start, size_t size, int access) {
        if (access != (PROT_READ | PROT_EXEC) || size != 4096) return syscall(SYS_mprotect, start, size, access);
        errno = EACCES;
        return -1;
      }`,
  },
  options: {
    format: "js",
    functions: { lib_deck_set_step: { replaces: true }, lib_deck_set_spare: { replaces: true } },
  },
});
output("cc", ["-shared", "-fPIC", "refuse.c", "-o", "refuse.so"], { cwd: dir });

/** What the program returns. `outcome` gives a closure's result, or says that the call was reported. */
function withoutGates(program: string) {
  writeFiles(dir, {
    "main.mjs": `import * as lib from ${JSON.stringify(join(out, "index.js"))};
      const repeat = (count, action) => Array.from({ length: count }, (_, index) => action(index));
      const outcome = (call) => {
        try { return call(); } catch (error) { return /^C called .* after its life had ended/.test(error.message) ? "reported" : error.message; }
      };
      const deck = new lib.Deck(), other = new lib.Deck();
      console.log(JSON.stringify((() => { ${program} })()));`,
  });
  return JSON.parse(output(process.execPath, ["main.mjs"], { cwd: dir, env: { LD_PRELOAD: join(dir, "refuse.so") } }));
}

test("the slot of a lent or replaced closure serves no other parameter, even when no other is left", () => {
  const [full, ...stale] = withoutGates(`
    repeat(3000, (index) => deck.setStep(() => index));
    lib.walk(() => 1);
    repeat(10_000, () => { lib.foreach(() => -1); const brief = new lib.Deck(); brief.setSpare(() => -1); brief.dispose(); });
    repeat(10_000, () => other.setSpare(() => -1));
    const full = outcome(() => repeat(9000, () => other.addStep(() => -1)));
    return [full, outcome(lib.runFirstWalked), ...new Set(repeat(3000, (index) => outcome(() => deck.run(index))))];`);
  expect(full).toMatch(
    /callback slots are in use.* 2999 are of closures that were replaced as lib_deck_set_step: step/,
  );
  expect(stale).toEqual(["reported", "reported", 2999]);
});

test("a handler can be replaced 100,000 times, in the slots of its own object", () => {
  const outcomes = withoutGates(`
    repeat(100, (index) => other.setStep(() => index));
    const wrong = repeat(100_000, (index) => (deck.setStep(() => index), deck.runLast() !== index)).filter(Boolean);
    repeat(3500, () => deck.addStep(() => -1));
    return [wrong.length, ...new Set(repeat(100, (index) => outcome(() => other.run(index))))];`);
  expect(outcomes).toEqual([0, "reported", 99]);
});

test("so can one that is only suspected of being replaced", () => {
  const wrong = withoutGates(`
    repeat(3000, () => other.addStep(() => -1));
    const wrong = repeat(20_000, (index) => (deck.useStep(() => index), deck.runLast() !== index)).filter(Boolean);
    repeat(1500, () => other.addStep(() => -1));
    return wrong.length;`);
  expect(wrong).toBe(0);
});

test("slots come back from objects that are gone, and go round among many that are not", () => {
  const wrong = withoutGates(`
    let wrong = 0;
    const set = (deck, value) => { deck.setStep(() => value); wrong += deck.runLast() !== value; };
    repeat(10_000, (index) => { const brief = new lib.Deck(); set(brief, -1); set(brief, index); brief.dispose(); });
    const many = repeat(7000, () => new lib.Deck());
    repeat(3, (round) => many.forEach((each, index) => set(each, round + index)));
    wrong += lib.foreach(() => 5) !== 5;
    for (const each of many) each.dispose();
    repeat(8100, () => deck.addStep(() => 1));
    return wrong;`);
  expect(wrong).toBe(0);
});

test("once C has called a replaced closure, its setter throws rather than use an address again", () => {
  const [late, refusal, ...rest] = withoutGates(`
    repeat(2, (index) => deck.setStep(() => index));
    const late = outcome(() => deck.run(0));
    const refusal = outcome(() => repeat(9000, () => deck.setStep(() => -1)));
    other.setSpare(() => 7);
    return [late, refusal, other.runLast(), ...new Set(repeat(3000, (index) => outcome(() => deck.run(index))))];`);
  expect(refusal).toContain("lib_deck_set_step: step can take no more closures");
  expect([late, ...rest]).toEqual(["reported", 7, "reported"]);
});
