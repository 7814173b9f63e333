// Attributes and annotations on a result or out-parameter.
import { attributeOf, docAnnotation, isAnnotated, macroOf, TRANSFER } from "../annotations.js";
import { borrowed, owned, type Rule, unknown } from "../finding.js";
import { deallocatorOf } from "../releasers/declared.js";
import { commented } from "./commented.js";

export const annotated: Rule = (site, library) => {
  const { fn, at } = site;
  if (!isAnnotated(fn, at)) return undefined;
  const deallocator = at === "result" ? deallocatorOf(fn, library.api) : undefined;
  if (deallocator) return owned("it has the attribute malloc with a deallocator", { release: deallocator });
  // An annotation says whose it is. Only the comment can say what releases it.
  const ownedBy = (because: string, allocated: boolean) =>
    owned(because, { allocated, release: commented(site, library)?.release });

  const transfer = docAnnotation(fn, at, TRANSFER);
  if (transfer === "none") return borrowed("it is annotated (transfer none)");
  if (transfer === "full") return ownedBy("it is annotated (transfer full)", !site.handle);
  if (transfer === "container" && site.kind === "list") return unknown("it is annotated (transfer container)");
  if (transfer === "container") return ownedBy("it is annotated (transfer container)", false);
  if (transfer) return unknown("it is annotated (transfer floating)");

  const lent =
    attributeOf(fn, at, /returns_not_retained$/)?.name ??
    macroOf(fn, at, /RETURNS_(NOT_RETAINED|BORROWED)|TRANSFER_NONE/i);
  if (lent) return borrowed(`it is marked ${lent}`);
  const returns = attributeOf(fn, at, /^ownership_returns$/);
  if (returns) return ownedBy("it has the attribute ownership_returns", returns.args[0] === "malloc");
  const given =
    attributeOf(fn, at, /returns_retained$|^acquire_handle$/)?.name ??
    macroOf(fn, at, /RETURNS_(RETAINED|OWNED)|TRANSFER_FULL|_give$/i);
  if (given) return ownedBy(`it is marked ${given}`, false);
  if (at === "result" && attributeOf(fn, at, /^(const|pure)$/)) return borrowed("a pure function allocates nothing");
  return undefined;
};
