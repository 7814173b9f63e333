// A buffer that is given together with the function that will free it.
import { callbackOf, pointee, resolve, typedefChain } from "../../../c/types.js";
import { consumed, type Rule } from "../finding.js";
import { isUntyped, type Site } from "../site.js";

const DESTRUCTOR = /free|destr|release|dispose|del\b|delete|cleanup|dealloc|notify/i;

export const withDestructor: Rule = (site, library) => {
  const { params } = site.fn.type;
  if (site.handle || site.at === params.length - 1) return undefined;
  const destructor = params.findIndex(({ name, type }, index) => {
    const callback = callbackOf(type);
    const [only, more] = callback?.params ?? [];
    if (index < (site.at as number) || !callback || !only || more || resolve(callback.result).kind !== "void")
      return false;
    const untyped = resolve(pointee(only.type) ?? only.type).kind === "void";
    const label = `${name ?? ""} ${typedefChain(type).join(" ")}`.trim();
    return untyped && (label === "" || DESTRUCTOR.test(label));
  });
  if (destructor < 0) return undefined;
  // With another callback in between or before, the pointer is that callback's user data.
  if (params.slice(0, destructor).some(({ type }) => callbackOf(type))) return undefined;
  const before = library.api
    .signature(site.fn)
    .inputs.filter(({ at, handle }: Site) => !handle && (at as number) < destructor);
  const buffer = before.findLast(isUntyped) ?? before.at(-1);
  return buffer === site ? consumed("it is given with a destructor", { destructor }) : undefined;
};
