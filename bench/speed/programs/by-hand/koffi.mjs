import koffi from "koffi";

export function open(file) {
  const library = koffi.load(file);
  return {
    create: library.func("void *bench_meter_new()"),
    free: library.func("void bench_meter_free(void *meter)"),
    add: library.func("int bench_meter_add(void *meter, int amount)"),
    measure: library.func("int bench_meter_measure(void *meter, const char *text)"),
    sum: library.func("int bench_meter_sum(void *meter, const uint8_t *data, size_t length)"),
  };
}
