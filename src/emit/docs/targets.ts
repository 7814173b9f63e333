// What each C name is in index.ts, as the target of a link.

import type { Facade, FacadeClass, Member } from "../../infer/facade/model.js";
import { isRecord } from "../../read/handle-type.js";
import { isIdentifier } from "../../text/identifier.js";

/** The façades of all targets count, so that a comment reads the same on each. `inFfi` refers to an export of ffi.ts. */
export function linkTargets(facades: Facade[], inFfi: (name: string) => string): (name: string) => string | undefined {
  let table: Table | undefined;
  return (name) => {
    table ??= tableOf(facades);
    const found = table.get(name);
    if (found === undefined || typeof found === "string") return found;
    const target = targetOf(name, found, inFfi);
    table.set(name, target);
    return target;
  };
}

function targetOf(source: string, { owner, member }: Entry, inFfi: (name: string) => string): string {
  // index.ts only passes its constants on, so they are not in its scope.
  if (owner === undefined) return `${inFfi(source)} | ${member.name}`;
  const target = isIdentifier(member.name) ? `${owner.name}.${member.name}` : owner.name;
  // Where a static member has the same name, a link leads to that one.
  const isHidden =
    member.kind === "method" && owner.members.some(({ kind, name }) => kind === "static" && name === member.name);
  return isHidden ? `${owner.name}.prototype.${member.name} | ${target}` : target;
}

type Named = { name: string; kind?: Member["kind"] };
type Entry = { owner: (Named & { members: Named[] }) | undefined; member: Named };
/** An entry becomes a text when it is first asked for. */
type Table = Map<string, string | Entry>;

/** What is entered later wins. */
function tableOf(facades: Facade[]): Table {
  const table: Table = new Map();
  const addMembers = (members: Member[], owner?: FacadeClass): void => {
    for (const member of members) {
      const { name } = member.call.function;
      const isSecond = member.addition ? member.addition !== "close" : member.forwardsTo || member.call.deprecated;
      if (!isSecond || !table.has(name)) table.set(name, owner ? { owner, member } : member.name);
    }
  };
  for (const { constants, enums, classes, functions } of facades) {
    for (const constant of constants) table.set(constant.source.name, { owner: undefined, member: constant });
    for (const owner of enums) {
      table.set(owner.source, owner.name);
      for (const member of owner.members) table.set(member.source, { owner, member });
    }
    const released = new Map<string, string | undefined>();
    for (const { name, type, pointerType, release, storage } of classes) {
      for (const each of isRecord(type) ? [type.tag, ...type.typedefNames] : [type.name])
        if (each) table.set(each, name);
      if (pointerType.kind === "typedef") table.set(pointerType.typedef.name, name);
      // One that releases several types stands for none of them.
      const ending = (release ?? storage?.clear)?.name;
      if (ending) released.set(ending, released.has(ending) ? undefined : name);
    }
    for (const [ending, name] of released) if (name) table.set(ending, `${name}.dispose`);
    for (const owner of classes) addMembers(owner.members, owner);
    addMembers(functions);
  }
  // Members take and give booleans.
  table.delete("TRUE");
  table.delete("FALSE");
  return table;
}
