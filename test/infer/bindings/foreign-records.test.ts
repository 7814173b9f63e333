import { expect, test } from "vitest";
import { recordsWithViews } from "../../../src/infer/bindings/reach.js";
import { names, parsed } from "../../parse/helpers.js";

test("another library's record has a view unless its tag marks it private", () => {
  const files = {
    "main.h": '#include "base.h"\nint run(Stream *in, Error **error);',
    "base.h": "typedef struct _Error { int code; } Error;\ntypedef struct _io_stream { int fd; } Stream;",
  };
  const { model } = parsed(files, { excludeHeaders: "base.h" });
  expect(names([...recordsWithViews(model)])).toEqual(["struct _Error"]);
});
