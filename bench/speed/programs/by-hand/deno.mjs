// Deno takes no string, and makes a slow call if a number is given for 64 bits. Both are seen to in the fastest usual way.
export function open(file) {
  const { symbols } = Deno.dlopen(file, {
    bench_meter_new: { result: "u64", parameters: [] },
    bench_meter_free: { result: "void", parameters: ["u64"] },
    bench_meter_add: { result: "i32", parameters: ["u64", "i32"] },
    bench_meter_measure: { result: "i32", parameters: ["u64", "buffer"] },
    bench_meter_sum: { result: "i32", parameters: ["u64", "buffer", "u64"] },
  });
  const { bench_meter_measure, bench_meter_sum } = symbols;
  const [encoder, room] = [new TextEncoder(), new Uint8Array(256)];
  return {
    create: symbols.bench_meter_new,
    free: symbols.bench_meter_free,
    add: symbols.bench_meter_add,
    measure(meter, text) {
      room[encoder.encodeInto(text, room).written] = 0;
      return bench_meter_measure(meter, room);
    },
    sum: (meter, data, length) => bench_meter_sum(meter, data, BigInt(length)),
  };
}
