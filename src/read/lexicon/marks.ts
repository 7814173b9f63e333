// Attributes and annotation macros, by the words of their names.
import { phrase } from "./phrase.js";
import { anyPart, wholeName } from "./term.js";

export const MARKS_GIVEN = anyPart(
  "returns_(retained owned) ^acquire_handle$ transfer_full _give$",
  "cf_returns_retained",
);
export const MARKS_LENT = anyPart("returns_(not_retained borrowed) transfer_none", "CF_RETURNS_NOT_RETAINED");
export const MARKS_CONSUMED = anyPart(
  "consume[ds] ^release_handle$ ^frees_ptr post_(ptr_)?invalid transfer_full _take$",
  "_Frees_ptr_opt_",
);
export const MARKS_FRESH = wholeName("malloc restrict allocator", "malloc");
export const MARKS_PURE = wholeName("const pure", "pure");
export const MARKS_CLEANUP = anyPart("cleanup auto_?(ptr free)", "DEFINE_AUTOPTR");
export const AUTOMATIC = anyPart("auto_?(ptr cleanup)", "x_autoptr_clear_Item");
export const MARKS_OUT = anyPart("\\bout(ptr)?(_opt)?$", "_Out_opt_");
export const MARKS_ONE_OUT = anyPart("^(com_)?outptr\\b ^out(_opt)?$", "_COM_Outptr_");
export const MARKS_NOT_ONE_OUT = anyPart("^in(out)?\\b ^out_writes", "_Inout_");
export const MARKS_MAYBE_NULL = anyPart("maybenull", "_Ret_maybenull_");
export const MARKS_OPTIONAL = anyPart(`${MARKS_MAYBE_NULL} _opt\\b nullable ^optional$`, "_In_opt_");

export const TRANSFER = phrase([String.raw`\(transfer (full|none|container|floating)\)`, "(transfer full): the list"]);
export const ANNOTATED_NULLABLE = phrase([String.raw`\((nullable|allow-none|not nullable)\)`, "(nullable): a name"]);
export const ANNOTATED_INOUT = phrase([String.raw`\(inout\)`, "(array) (inout): the arguments"]);
