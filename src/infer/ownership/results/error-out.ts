// An error that is handed out through a parameter is made for this one caller.
import { owned, type Rule } from "../finding.js";
import { isErrorOut } from "../out-parameters.js";
import { ACCESS } from "../vocabulary.js";

export const errorOut: Rule = (site, library) => {
  const { verb, object } = library.action(site.fn);
  const readsLastError = ACCESS.has(verb) && object.some((word) => /^err/.test(word));
  return isErrorOut(site) && !readsLastError ? owned("it is an error out-parameter") : undefined;
};
