import { describe, expect, test } from "vitest";
import { parsed } from "./helpers.js";

/** Every `doc` by name, and every `groupDoc` under `~name`. */
function docs(text: string) {
  const { functions, constants, globals, typedefs, records, enums } = parsed(text).model;
  const all = [
    ...[functions, constants, globals, typedefs, records, enums].flat(),
    ...functions.flatMap(({ type }) => type.params),
    ...records.flatMap(({ layout }) => layout?.fields ?? []),
    ...enums.flatMap(({ enumerators }) => enumerators),
  ];
  const entries = all.flatMap(({ name, doc, groupDoc }) => [
    [name, doc],
    [`~${name}`, groupDoc],
  ]);
  return Object.fromEntries(entries.filter(([, doc]) => doc));
}

describe.each([
  ["LF", "\n"],
  ["CRLF", "\r\n"],
])("comments, with %s", (_, newline) => {
  test.each([
    [
      "stars and rules go, indentation stays",
      "/*****\n * Opens.\n *\n *   open(char *\n *****/\nint f(void);",
      { f: "Opens.\n\n  open(char *" },
    ],
    [
      "line comments join",
      "/// One.\n/// Two.\nint f(void); // Three.\n\n// Four.\nextern int g;",
      { f: "One.\nTwo.\n\nThree.", g: "Four." },
    ],
    ["a licence is no doc", "/* Copyright (c) 2020 Someone */\nint f(void);\nint g(void);", {}],
    [
      "one comment heads a run",
      "/* Readers. */\nint f(void);\nint g(void);\n\nint h(void);",
      { f: "Readers.", "~g": "Readers." },
    ],
    [
      "a heading across a blank line is only the group's",
      "/* Readers */\n\nint f(void);\n\n/** Writes. */\n\nint g(void);",
      { "~f": "Readers", g: "Writes." },
    ],
    [
      "comments may follow their declarations",
      "int f(void);\n/* First; see g. */\n\nint g(void);\n/* Second. */\n\n",
      { f: "First; see g.", g: "Second." },
    ],
    [
      "a comment may hold the prototype",
      "/*\nint f(int a);\n\n  Opens.\n*/\n\nint g(void);\n/* Closes. */\n\nint h(void);\n\nint f(int a);",
      { f: "Opens.", g: "Closes." },
    ],
    [
      "conditionals and empty macros may come between",
      "#define API\n\n/* Opens. */\n#ifndef SMALL\nAPI\nint f(void);\n#endif",
      { f: "Opens." },
    ],
    [
      "a redeclaration may bring it",
      "int f(int);\n\n/* Opens. */\nint f(int a /* Mode. */);",
      { f: "Opens.", a: "Mode." },
    ],
    [
      "parameters",
      "int f(int a /* A. */, /* B. */ int b,\n  int c, /* C. */\n  /* D. */\n  int d);",
      { a: "A.", b: "B.", c: "C.", d: "D." },
    ],
    [
      "the last parameter's may stand outside",
      "int f(int a, /* A. */\n      int b); /* B. */",
      { a: "A.", b: "B.", f: "B." },
    ],
    [
      "members",
      "/** Box. */\ntypedef struct {\n  int w, h; /* Size. */\n  /* Depth. */\n  int d;\n  int e;\n    /**< Edge. */\n  int n;\n} box;\nint f(void);",
      { box: "Box.", w: "Size.", h: "Size.", d: "Depth.", e: "Edge." },
    ],
    [
      "enumerators",
      "enum e {\n  A, /**< First. */\n  /** Second. */\n  B = 5,\n  C /* Last. */\n};",
      { A: "First.", B: "Second.", C: "Last." },
    ],
    [
      "constants",
      "/* Codes. */\n#define OK 0\n#define BAD \\\n  1 /* Failed. */\n\n/* Size. */\n#define MAX 9",
      { "~OK": "Codes.", BAD: "Failed.", "~BAD": "Codes.", MAX: "Size." },
    ],
  ])("%s", (_, text, expected) => {
    expect(docs(text.replaceAll("\n", newline))).toEqual(expected);
  });
});

test("annotations that expand to nothing are kept as macros, and attributes as text", () => {
  const [, fn] = parsed(`#define _Out_\n#define OWNED\n#define GONE(why) __attribute__((__deprecated__("use " why)))
    #pragma pack(1)
    void drop(void *p);
    OWNED __attribute__((malloc(drop, 1))) void *_Nullable make(int n, _Out_ int *size __attribute__((unused))) GONE("next");`)
    .model.functions;
  expect(fn).toMatchObject({ macros: ["OWNED", "GONE"], deprecated: "use next", type: { result: { nullable: true } } });
  expect(fn.attributes[0]).toEqual({ name: "malloc", args: ["drop", "1"] });
  expect(fn.type.params).toMatchObject([
    { macros: [], attributes: [] },
    { macros: ["_Out_"], attributes: [{ name: "unused", args: [] }] },
  ]);
});
