// The arguments that the caller does not see: cells that C writes to, lengths and destructors.
import type { CType } from "../../../c/model.js";
import { abiOf, isWidened, pointee } from "../../../c/types.js";
import type { Call, Role, Value } from "../../../infer/facade/model.js";
import { pointerType } from "../../raw/type-text.js";
import { stringLiteral } from "../../text.js";
import type { Body } from "../body.js";
import { type Argument, configName, passedCell, type Site } from "./site.js";

export function lowerOut(role: Role & { kind: "out" | "errorOut" }, site: Site): Argument {
  const { body, name, where, type } = site;
  const { file } = body;
  const target = pointee(type) as CType;
  if (!role.cell) {
    const cell = body.define(`${name}Cell`, file.call("pointerCell", body.guarding(), configName(site)));
    if (role.kind === "out" && !role.returned) return { passed: passedCell(cell, site), local: name };
    body.readLater(
      name,
      () => `const ${name} = ${file.use("pointerIn")}<${pointerType(target, file.types)}>(${cell});`,
    );
    return { passed: passedCell(cell, site), local: name };
  }
  if (role.kind === "out" && role.initial) {
    const isNull = file.call("isNullptr", name);
    const initial = `${isNull} ? undefined : ${checkedNumber(role, target, name, where, body)}`;
    const cell = body.define(`${name}Cell`, numberCell(role.cell, initial, site));
    return { passed: `${isNull} ? null : ${passedCell(cell, site)}`, local: cell };
  }
  const capacity = role.kind === "errorOut" && role.capacity;
  const cell = capacity
    ? file.call("messageCell", body.guarding(), capacity, configName(site))
    : numberCell(role.cell, undefined, site);
  body.add(`const ${name} = ${cell};`);
  return { passed: passedCell(name, site), local: name };
}

function numberCell(array: string, initial: string | undefined, site: Site): string {
  return site.body.file.call("outCell", site.body.guarding(), array, configName(site), initial);
}

/** A typed array would wrap a number that does not fit. */
function checkedNumber(
  role: { cell?: string | undefined; value?: Value },
  type: CType,
  value: string,
  where: string,
  { file }: Body,
): string {
  const abi = abiOf(type);
  if (abi === "bool" || role.value?.kind === "boolean") return file.call("fromBoolean", value, where);
  const given = isWidened(type) ? `${file.imports.use("target", "narrowed")}(${value}, ${where})` : value;
  const checked = `${file.imports.use("check", abi)}(${given}, ${where})`;
  return role.cell?.startsWith("Big") ? `BigInt(${checked})` : checked;
}

export function derive(role: Role, site: Site, { params, function: fn }: Call, args: Argument[]): Argument {
  const { body, name, where, type } = site;
  const { file } = body;
  if (role.kind === "destructor")
    return { passed: role.of === "closures" ? file.call("notification") : file.call("freeOfCopies"), local: name };
  if (role.kind === "destructorData") {
    if (role.of === "closures")
      return {
        passed: body.define(
          name === "data" ? "ticket" : `${name}Ticket`,
          file.call("keepUntilNotified", body.offering()),
        ),
        local: name,
      };
    const data = args[role.of] as Argument;
    data.passed = body.define("copy", data.passed);
    return { passed: data.passed, local: name };
  }
  if (role.kind !== "length") throw new Error(`a ${role.kind} parameter is not derived from others`);
  const sizes = role.of.map((index) => args[index]?.size?.[role.unit] ?? "0");
  const names = role.of.map((index) => params[index]?.name).join(" and ");
  const length =
    sizes.length === 1
      ? (sizes[0] as string)
      : file.call(
          "sameLength",
          stringLiteral(`${fn.name}: ${names}`),
          ...sizes.map((size, at) => file.call("ifGiven", args[role.of[at] as number]?.local, size)),
        );
  if (!role.cell) return { passed: length, local: name };
  const initial = checkedNumber(role, pointee(type) as CType, length, where, body);
  body.add(`const ${name} = ${numberCell(role.cell, initial, site)};`);
  return { passed: passedCell(name, site), local: name };
}
