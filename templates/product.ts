/** The product of a struct's counts, which are names of its fields or numbers. With a negative one it has no items. */
export function productOfCounts(fields: object, counts: readonly (string | number)[]): number {
  const countOf = (each: string | number): number =>
    Number(typeof each === "number" ? each : Reflect.get(fields, each));
  return counts.reduce<number>((product, each) => product * Math.max(countOf(each), 0), 1);
}
