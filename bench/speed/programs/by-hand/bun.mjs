import { dlopen } from "bun:ffi";

// As "u64" a pointer is a bigint, and Bun takes that faster than it does as "ptr".
export function open(file) {
  const { symbols } = dlopen(file, {
    bench_meter_new: { returns: "u64", args: [] },
    bench_meter_free: { returns: "void", args: ["u64"] },
    bench_meter_add: { returns: "i32", args: ["u64", "i32"] },
    bench_meter_measure: { returns: "i32", args: ["u64", "cstring"] },
    bench_meter_sum: { returns: "i32", args: ["u64", "buffer", "u64"] },
  });
  return {
    create: symbols.bench_meter_new,
    free: symbols.bench_meter_free,
    add: symbols.bench_meter_add,
    measure: symbols.bench_meter_measure,
    sum: symbols.bench_meter_sum,
  };
}
