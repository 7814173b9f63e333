// A library that differs between targets in every way that a header can, and a program that uses all of it.
export const METER = {
  "meter.h": `
#include <stddef.h>
#include <stdint.h>
#include <wchar.h>

#define METER_VERSION 3
#define METER_LONG_BYTES ((int)sizeof(long))
typedef struct { char tag; long total; wchar_t unit; unsigned long flags : 5; } meter_sample;
typedef struct meter_gauge meter_gauge;

#ifdef _WIN32
#define METER_SEPARATOR "\\\\"
#define METER_OVERLAPPED 0x40
typedef unsigned long long meter_socket;
typedef enum { METER_MODE_PLAIN, METER_MODE_PORT, METER_MODE_FAST } meter_mode;
typedef struct { int id; int session; } meter_origin;
int meter_gauge_session(meter_gauge *gauge);
int meter_wait(int handle, int timeout);
#else
#define METER_SEPARATOR "/"
typedef int meter_socket;
typedef enum { METER_MODE_PLAIN, METER_MODE_FAST } meter_mode;
typedef struct { int id; short user; } meter_origin;
int meter_wait(int descriptor);
#endif

meter_gauge *meter_gauge_new(long start);
void meter_gauge_free(meter_gauge *gauge);
long meter_gauge_add(meter_gauge *gauge, long amount);
void meter_gauge_get_total(meter_gauge *gauge, long *total);
int meter_live(void);
meter_sample meter_next(meter_sample sample);
meter_socket meter_next_socket(meter_socket socket);
void meter_get_socket(meter_socket *socket);
long meter_apply(long (*change)(long value), long value);
size_t meter_wide_length(const wchar_t *text);
int meter_is_fast(meter_mode mode);
int meter_sum_origin(const meter_origin *origin);
static inline long meter_twice(long value) { return 2 * value; }
`,
  "meter.c": `
#include <stdlib.h>
#include "meter.h"
struct meter_gauge { long total; };
static int live;
meter_gauge *meter_gauge_new(long start) { meter_gauge *g = malloc(sizeof *g); g->total = start; live++; return g; }
void meter_gauge_free(meter_gauge *gauge) { live--; free(gauge); }
long meter_gauge_add(meter_gauge *gauge, long amount) { return gauge->total += amount; }
void meter_gauge_get_total(meter_gauge *gauge, long *total) { *total = gauge->total; }
int meter_live(void) { return live; }
meter_sample meter_next(meter_sample s) { s.tag++; s.total--; s.unit++; s.flags++; return s; }
meter_socket meter_next_socket(meter_socket socket) { return socket + 1; }
void meter_get_socket(meter_socket *socket) { *socket = 9; }
long meter_apply(long (*change)(long), long value) { return change(value) - 1; }
size_t meter_wide_length(const wchar_t *text) { return wcslen(text); }
int meter_is_fast(meter_mode mode) { return mode == METER_MODE_FAST; }
#ifdef _WIN32
int meter_gauge_session(meter_gauge *gauge) { return 7; }
int meter_wait(int handle, int timeout) { return handle + timeout; }
int meter_sum_origin(const meter_origin *origin) { return origin->id + origin->session; }
#else
int meter_wait(int descriptor) { return descriptor; }
int meter_sum_origin(const meter_origin *origin) { return origin->id + origin->user; }
#endif
`,
};

/** Prints what `expectedOn` gives. The two are how it imports `index.js` and `ffi.js`. */
export const program = (index: string, ffi: string) => `
import * as meter from "${index}";
import * as ffi from "${ffi}";
const attempt = (action) => { try { return action(); } catch (error) { return error.message.split(", and this is")[0]; } };
const isWindows = process.platform === "win32";
const gauge = new meter.Gauge(-10);
const sample = ffi.meter_next({ tag: 1, total: -5n, unit: 65, flags: 2n });
const seen = {
  added: gauge.add(3n),
  total: gauge.getTotal(),
  raw: ffi.meter_gauge_add(gauge.pointer, 0),
  large: attempt(() => meter.twice(2 ** 40)),
  sample: [ffi.meter_sample.size, sample.tag, sample.total, sample.unit, sample.flags],
  sockets: [meter.nextSocket(4), meter.getSocket()],
  applied: [meter.apply((value) => value * 2, -4), ffi.meter_apply((value) => value * 3n, -4)],
  wide: meter.wideLength("h\\u00e9\\u{1f600}"),
  constants: [meter.VERSION, meter.LONG_BYTES, meter.SEPARATOR, meter.Mode.FAST],
  isFast: meter.isFast(meter.Mode.FAST),
  flag: attempt(() => 1 | meter.OVERLAPPED),
  member: attempt(() => meter.isFast(meter.Mode.PORT)),
  method: attempt(() => gauge.session()),
  fields: [attempt(() => new meter.Origin({ id: 1, user: 2 }).sum()), attempt(() => ffi.meter_origin.alloc().session)],
  waited: isWindows ? meter.wait(1, 2) : meter.wait(1),
};
gauge.dispose();
seen.live = meter.live();
console.log(JSON.stringify(seen, (_, value) => (typeof value === "bigint" ? value + "n" : value)));
`;

export function expectedOn(os: string) {
  const shared = {
    added: -7,
    total: -7,
    raw: "-7n",
    sockets: ["5n", "9n"],
    applied: [-9, "-13n"],
    isFast: true,
    live: 0,
  };
  if (os === "win32") {
    return {
      ...shared,
      large: "meter_twice: value must be an integer from -2147483648 to 2147483647, not 1099511627776",
      sample: [16, 2, "-6n", 66, "3n"],
      wide: 4,
      constants: [3, 4, "\\", 2],
      flag: 0x41,
      member: false,
      method: 7,
      fields: ["Origin.user exists only on Linux and macOS", 0],
      waited: 3,
    };
  }
  return {
    ...shared,
    large: 2 ** 41,
    sample: [24, 2, "-6n", 66, "3n"],
    wide: 3,
    constants: [3, 8, "/", 1],
    flag: "METER_OVERLAPPED exists only on Windows",
    member: "Mode.PORT exists only on Windows",
    method: "Gauge.session exists only on Windows",
    fields: [3, "meter_origin.session exists only on Windows"],
    waited: 1,
  };
}
