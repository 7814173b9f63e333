// A small C library for the tests of the command, the build and the plugins.
export const COUNTER = {
  "limit.h": "#define COUNTER_LIMIT 10\n",
  "counter.h": `#include "limit.h"
typedef struct counter counter;
counter *counter_new(int start);
int counter_next(counter *self);
void counter_free(counter *self);
`,
  "step.h": "#define STEP 1\n",
  "counter.c": `#include <stdlib.h>
#include "counter.h"
#include "step.h"
struct counter { int value; };
counter *counter_new(int start) { counter *self = malloc(sizeof *self); self->value = start; return self; }
int counter_next(counter *self) { return self->value += STEP; }
void counter_free(counter *self) { free(self); }
`,
};

/** A program that prints the counter's next value after 41, and its limit: "42 10". */
export function counterProgram(from: string): string {
  return `import { Counter, LIMIT } from ${JSON.stringify(from)};
const counter = new Counter(41);
console.log(String(counter.next()), String(LIMIT));
counter.dispose();
`;
}
