// An error that is handed out through a parameter is made for this one caller.
import { owned, type Rule, unknown } from "../finding.js";
import { isErrorOut } from "../out-parameters.js";

import { isFromMalloc } from "./text.js";

export const errorOut: Rule = (site, library) => {
  if (!isErrorOut(site)) return undefined;
  const readsLastError = !site.handle && library.api.signature(site.fn).words.some((word) => /^(last)?err/.test(word));
  return readsLastError
    ? unknown("it may be the stored message of the last error")
    : owned("it is an error out-parameter", { allocated: isFromMalloc(site, library) });
};
