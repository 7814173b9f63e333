// A bare `malloc` attribute promises memory that nothing else points to. An arena's allocator has it too.
import { attributeOf } from "../annotations.js";
import { owned, type Rule } from "../finding.js";
import { isFromArena } from "./allocator.js";

export const freshMemory: Rule = (site, library) => {
  if (site.at !== "result" || isFromArena(site, library)) return undefined;
  const attribute = attributeOf(site.fn, site.at, /^(malloc|restrict|allocator)$/);
  return attribute && owned(`it has the attribute ${attribute.name}`, { allocated: true });
};
