import { dlopen } from "node:ffi";

export function open(file) {
  const { functions } = dlopen(file, {
    bench_meter_new: { return: "pointer", arguments: [] },
    bench_meter_free: { return: "void", arguments: ["pointer"] },
    bench_meter_add: { return: "i32", arguments: ["pointer", "i32"] },
    bench_meter_measure: { return: "i32", arguments: ["pointer", "string"] },
    bench_meter_sum: { return: "i32", arguments: ["pointer", "buffer", "u64"] },
  });
  const { bench_meter_sum } = functions;
  return {
    create: functions.bench_meter_new,
    free: functions.bench_meter_free,
    add: functions.bench_meter_add,
    measure: functions.bench_meter_measure,
    sum: (meter, data, length) => bench_meter_sum(meter, data, BigInt(length)),
  };
}
