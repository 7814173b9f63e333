// A struct that the caller set up, and whose contents a call takes over by value.
import { expect, test } from "vitest";
import { trackedLibrary } from "../facade/tracked.js";

const { lib } = await trackedLibrary(
  `typedef struct { char *text; size_t length; } lib_buf;
  void lib_buf_init(lib_buf *buf);
  void lib_buf_release(lib_buf *buf);
  int lib_releases(void);
  void lib_take_buf(lib_buf buf);
  size_t lib_measure(lib_buf buf);`,
  `static int releases;
  int lib_releases(void) { return releases; }
  void lib_buf_init(lib_buf *buf) { buf->text = calloc(1, 4); buf->length = 3; }
  void lib_buf_release(lib_buf *buf) { free(buf->text); releases++; }
  void lib_take_buf(lib_buf buf) { lib_buf_release(&buf); }
  size_t lib_measure(lib_buf buf) { return buf.length; }`,
);

test("it is cleared once, whether it was taken or only read", () => {
  const [taken, read] = [new lib.Buf(), new lib.Buf()];
  lib.takeBuf(taken);
  taken.dispose();
  expect([lib.releases(), lib.measure(read)]).toEqual([1, 3]);
  read.dispose();
  expect(lib.releases()).toBe(2);
});
