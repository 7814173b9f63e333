// The released names beside the better ones, in one folder for several targets.
import { join } from "node:path";
import { expect, test } from "vitest";
import { bind, typeCheck } from "../support/index.js";

test("aliases merge, also where a function, a member or a clash of names is on some targets only", async () => {
  const binding = await bind({
    header: `
      typedef struct { long quality; } PixQConfig;
      typedef enum {
        PIX_SCALAR_EVENT, PIX_ALIAS_EVENT,
      #ifdef _WIN32
        PIX_WINDOW_EVENT,
      #endif
      } PixQEvent;
      long PixQCheckConfig(const PixQConfig *config);
      typedef struct PixQMux PixQMux;
      PixQMux *PixQMuxShared(void);
      long PixQFlushMux(PixQMux *mux, long *written);
      long PixQVersion(void);
      int PixQDepth(void);
      int PixQWidth(void);
      #ifdef _WIN32
      int PixQConsole(void);
      int depth(void);
      #endif`,
    source: `
      #include "lib.h"
      long PixQCheckConfig(const PixQConfig *config) { return config->quality; }
      PixQMux *PixQMuxShared(void) { static char only; return (PixQMux *)&only; }
      long PixQFlushMux(PixQMux *mux, long *written) { *written = 5; return 0; }
      long PixQVersion(void) { return 7; }
      int PixQDepth(void) { return 8; }
      int PixQWidth(void) { return 9; }`,
    options: { targets: ["linux-x64", "win32-x64"] },
  });
  const lib = await binding.index();
  expect([lib.version(), lib.qVersion(), lib.depth(), lib.qDepth()].map(Number)).toEqual([7, 7, 8, 8]);
  expect([lib.QEvent.ALIAS_EVENT, lib.Event.ALIAS]).toEqual([1, 1]);
  expect(Number(lib.checkConfig(new lib.QConfig({ quality: 3 })))).toBe(3);
  const mux = lib.muxShared();
  expect([mux.flush().written, mux.flushMux().written].map(Number)).toEqual([5, 5]);
  expect(() => lib.qConsole()).toThrow("only on Windows");
  expect(typeCheck(join(binding.out, "index.ts"))).toBe("");
});
