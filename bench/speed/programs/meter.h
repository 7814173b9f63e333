#include <stddef.h>
#include <stdint.h>

typedef struct bench_meter bench_meter;
bench_meter *bench_meter_new(void);
void bench_meter_free(bench_meter *meter);
int bench_meter_add(bench_meter *meter, int amount);
int bench_meter_measure(bench_meter *meter, const char *text);
int bench_meter_sum(bench_meter *meter, const uint8_t *data, size_t length);
int bench_live(void);

/* Further classes, so that the code which they all share does not see only one. */
#define OTHER(name) \
  typedef struct name name; \
  name *name##_new(void); \
  void name##_free(name *self); \
  int name##_touch(name *self);
#define OTHERS OTHER(bench_a) OTHER(bench_b) OTHER(bench_c) OTHER(bench_d) OTHER(bench_e)
OTHERS

/* With a callback anywhere in a library, every call also checks for its exception. */
void bench_foreach(void (*visit)(void *user_data), void *user_data);
