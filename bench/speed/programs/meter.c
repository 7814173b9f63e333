#include <stdlib.h>
#include <string.h>
#include "meter.h"

struct bench_meter { int total; };
static int live;

bench_meter *bench_meter_new(void) { return live++, calloc(1, sizeof(bench_meter)); }
void bench_meter_free(bench_meter *meter) { live--, free(meter); }
int bench_meter_add(bench_meter *meter, int amount) { return meter->total = amount + 1; }
int bench_meter_measure(bench_meter *meter, const char *text) { return strlen(text); }
int bench_meter_sum(bench_meter *meter, const uint8_t *data, size_t length) { return data[0] + data[length - 1]; }
int bench_live(void) { return live; }
void bench_foreach(void (*visit)(void *), void *user_data) { visit(user_data); }

#undef OTHER
#define OTHER(name) \
  name *name##_new(void) { return malloc(1); } \
  void name##_free(name *self) { free(self); } \
  int name##_touch(name *self) { return 1; }
OTHERS
