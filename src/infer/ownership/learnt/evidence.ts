import type { Fn } from "../../../read/model.js";

export const CODE_SHOWS = "its code shows that";

export function nameAt({ params }: Fn, index: number | undefined): string {
  return params[index ?? -1]?.c.name ?? `argument ${(index ?? 0) + 1}`;
}
