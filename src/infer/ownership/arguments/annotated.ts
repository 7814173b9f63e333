// Attributes and annotations on an argument.
import { attributeListing, attributeOf, docAnnotation, isAnnotated, macroOf, TRANSFER } from "../annotations.js";
import { borrowed, consumed, type Rule } from "../finding.js";
import { heirOf } from "./roles.js";

export const annotated: Rule = (site, library) => {
  const { fn } = site;
  if (!isAnnotated(fn, site.at)) return undefined;
  const index = site.at as number;
  if (attributeListing(fn, index, "ownership_takes")) return consumed("it has the attribute ownership_takes");
  if (attributeListing(fn, index, "ownership_holds"))
    return consumed("it has the attribute ownership_holds", heirOf(site, library));
  const mark =
    attributeOf(fn, index, /_consumed$|^release_handle$/)?.name ??
    macroOf(fn, index, /^_Frees_ptr_|_Post_(ptr_)?invalid_|CONSUME[DS]|TRANSFER_FULL|_take$/i);
  if (mark) return consumed(`it is marked ${mark}`);
  const transfer = docAnnotation(fn, index, TRANSFER);
  if (transfer === "full") return consumed("it is annotated (transfer full)", heirOf(site, library));
  return transfer === "none" ? borrowed("it is annotated (transfer none)") : undefined;
};
