// Arguments that may change hands in other ways than a plain handle does.

import type { CRecord } from "../../../c/model.js";
import { abiOf, pointee } from "../../../c/types.js";
import type { Handing, Role } from "../../../infer/facade/model.js";
import type { FlagValue } from "../../../infer/ownership/model.js";
import { recordName } from "../../raw/type-text.js";
import { stringLiteral } from "../../text.js";
import type { FacadeFile } from "../file.js";
import { objectOf } from "./objects.js";
import { type Argument, heldIfAsync, type Site, unlessNull } from "./site.js";

function objectBehind(site: Site): string {
  const { body, name, label } = site;
  return heldIfAsync(body.define(`${label}Object`, body.file.call("objectAt", name)), site);
}

export function lowerMemory({ nullable = false, orObject }: Role & { kind: "memory" }, site: Site): Argument {
  const { body, name, where } = site;
  const local = objectBehind(site);
  return {
    passed: unlessNull(
      nullable,
      name,
      body.file.call("givenMemory", local, name, where, orObject ? "true" : undefined),
    ),
    local,
  };
}

export function lowerObjectOrRaw(
  { orObject, kept, addressOf, onlyOf }: Role & { kind: "plain" },
  site: Site,
): Argument {
  const { body, name, where, type } = site;
  const { file } = body;
  const local = objectBehind(site);
  const again = (): string => file.call("pointerOr", local, name);
  if (onlyOf) body.add(`${file.imports.use("untyped", "assertNoOtherKind")}(${name}, ${onlyOf.name}, ${where});`);
  if (addressOf) {
    const args = [local, name, addressOf.name, where].join(", ");
    return { passed: `${file.imports.use("by-address", "endingByAddress")}(${args})`, again, local };
  }
  if (orObject === "ended") {
    const byAddress = abiOf(pointee(type) ?? type) === "pointer" ? "true" : undefined;
    return { passed: file.call("endingOr", local, name, where, byAddress), again, local };
  }
  const value = orObject === "pinned" ? file.call("pinnedOr", local, name) : again();
  const holding = kept ? "keep" : site.call.pointing && "use";
  return { passed: holding ? `${body.scope()}.${holding}(${value})` : value, again, local };
}

export function flagTest(flag: string, value: FlagValue | undefined, { imports }: FacadeFile): string {
  if (!value) return flag;
  return "bit" in value
    ? `${imports.use("handing", "hasBit")}(${flag}, ${value.bit}n)`
    : `Number(${flag}) === ${value.equals}`;
}

/** Changes an argument that its role has made. */
export function withHanding(handing: Handing, role: Role, site: Site, args: Argument[]): Argument {
  const { body, name, where, index, call } = site;
  const { file } = body;
  const argument = args[index] as Argument;
  const { local, passed, again = () => passed } = argument;
  const owner = "class" in role ? role.class.name : undefined;
  const nullable = "nullable" in role && role.nullable === true && !site.isReceiver;
  const giving = (expression: string): Argument => ({
    ...argument,
    again,
    passed: unlessNull(nullable, local, expression),
  });
  switch (handing.kind) {
    case "items":
      if (handing.transfer === "unknown") return argument;
      return giving(file.call("giveEach", local, owner, where, handing.transfer === "destroyed" ? "true" : undefined));
    case "flagged":
      return giving(
        file.call("giveIf", flagTest(args[handing.flag]?.passed as string, handing.value, file), local, owner, where),
      );
    case "neverGiven": {
      const flagName = stringLiteral(call.params[handing.flag]?.name as string);
      body.add(
        `${file.call("assertNotGiven", flagTest(args[handing.flag]?.passed as string, handing.value, file), name, where, flagName)};`,
      );
      return argument;
    }
    case "value":
      return withValue(handing, role, argument, site);
  }
}

function withValue({ record, use }: Handing & { kind: "value" }, role: Role, argument: Argument, site: Site): Argument {
  const { body, name, label, where, isAsync, call } = site;
  const { file } = body;
  const found = file.call(use === "unknown" ? "ownerOfTaken" : "ownerOfValue", name);
  if (use === "read") {
    body.add(isAsync || call.mayCallBack ? `${body.scope()}.hold(${found});` : `${found};`);
    return argument;
  }
  const owner = body.define(`${label}Owner`, isAsync ? `${body.scope()}.hold(${found})` : found);
  if (use === "unknown") return { ...argument, owner };
  const value =
    role.kind === "struct" && role.class.storage ? objectOf(role.class, site.type, name, where, body) : name;
  const ending = file.call("endingValue", owner, value, recordName(record, file.types), pointerFields(record), where);
  return { ...argument, owner, passed: `${ending} as never` };
}

function pointerFields({ layout }: CRecord): string {
  const names = (layout?.fields ?? [])
    .filter(({ type }) => abiOf(type) === "pointer")
    .map(({ name }) => stringLiteral(name));
  return `[${names.join(", ")}]`;
}
