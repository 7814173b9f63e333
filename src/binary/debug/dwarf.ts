// The names that functions' definitions give their parameters, from DWARF 2 to 5 of a 64-bit library.

import { stringAt } from "../reader.js";
import { Cursor, FORM_STRING } from "./cursor.js";

/** The bytes of `.debug_info` and so on. `shared_str` is the `.debug_str` of the file that dwz has moved strings to. */
export type DebugSections = (name: "info" | "abbrev" | "str" | "line_str" | "str_offsets" | "shared_str") => Buffer;

export type ParameterNames = (string | undefined)[];

interface Abbreviation {
  tag: number;
  hasChildren: boolean;
  /** An attribute and its form, in turns. */
  fields: number[];
}

const [TAG_PARAMETER, TAG_SUBPROGRAM] = [0x05, 0x2e];
const [AT_NAME, AT_DECLARATION, AT_EXTERNAL, AT_LINKAGE_NAME, AT_STR_OFFSETS_BASE] = [0x03, 0x3c, 0x3f, 0x6e, 0x72];
const [FORM_STRP, FORM_LINE_STRP, FORM_STRP_SUP, FORM_STRP_ALT, FORM_IMPLICIT] = [0x0e, 0x1f, 0x1d, 0x1f21, 0x21];
const INDEXED_STRINGS = [0x1a, 0x25, 0x26, 0x27, 0x28];
const [UNIT_COMPILE, UNIT_PARTIAL, LONG_UNIT] = [1, 3, 0xffffffff];
const MOST_ATTRIBUTES = 100;

/** By symbol, of those that are `wanted`. It throws where the sections are damaged. */
export function parameterNamesIn(section: DebugSections, wanted: Set<string>): Map<string, ParameterNames> {
  const found = new Map<string, ParameterNames>();
  const tableAt = abbreviationTables(section("abbrev"));
  const info = section("info");
  for (let start = 0; start < info.length && found.size < wanted.size; ) {
    const cursor = new Cursor(info, start);
    let length = cursor.fixed(4);
    if (length === LONG_UNIT) [length, cursor.offsetSize] = [cursor.fixed(8), 8];
    start = cursor.at + length;
    cursor.version = cursor.fixed(2);
    if (cursor.version < 2 || cursor.version > 5) continue;
    const kind = cursor.version === 5 ? cursor.fixed(2) & 0xff : UNIT_COMPILE;
    const table = cursor.fixed(cursor.offsetSize);
    if (cursor.version < 5) cursor.at++;
    if (kind === UNIT_COMPILE || kind === UNIT_PARTIAL)
      for (const [symbol, names] of definitionsIn(cursor, start, tableAt(table), section, wanted))
        if (!found.has(symbol) && names.some(Boolean)) found.set(symbol, names);
  }
  return found;
}

function definitionsIn(
  cursor: Cursor,
  end: number,
  abbreviations: Map<number, Abbreviation>,
  section: DebugSections,
  wanted: Set<string>,
): [string, ParameterNames][] {
  const definitions: [string, ParameterNames][] = [];
  let offsetsBase = 0;
  const text = (form: number, value: number): string | undefined => {
    if (form === FORM_STRING) return stringAt(cursor.bytes, value);
    if (form === FORM_STRP || form === FORM_LINE_STRP)
      return stringAt(section(form === FORM_STRP ? "str" : "line_str"), value);
    if (form === FORM_STRP_ALT || form === FORM_STRP_SUP)
      return section("shared_str").length > 0 ? stringAt(section("shared_str"), value) : undefined;
    if (!INDEXED_STRINGS.includes(form)) return undefined;
    const offset = new Cursor(section("str_offsets"), offsetsBase + value * cursor.offsetSize).fixed(cursor.offsetSize);
    return stringAt(section("str"), offset);
  };

  let depth = 0;
  let open: { names: ParameterNames; depth: number } | undefined;
  while (cursor.at < end) {
    const code = cursor.variable();
    if (code === 0) {
      if (--depth === open?.depth) open = undefined;
      continue;
    }
    const abbreviation = abbreviations.get(code);
    if (!abbreviation) throw new RangeError("an entry has no abbreviation");
    const { tag, hasChildren, fields } = abbreviation;
    let [nameForm, name, linkageForm, linkage, isExternal, isDeclaration] = [0, 0, 0, 0, false, false];
    for (let at = 0; at < fields.length; at += 2) {
      const [attribute, form] = [fields[at], fields[at + 1] as number];
      const value = cursor.value(form);
      if (attribute === AT_NAME) [nameForm, name] = [form, value];
      else if (attribute === AT_LINKAGE_NAME) [linkageForm, linkage] = [form, value];
      else if (attribute === AT_EXTERNAL) isExternal = value !== 0;
      else if (attribute === AT_DECLARATION) isDeclaration = value !== 0;
      else if (attribute === AT_STR_OFFSETS_BASE) offsetsBase = value;
    }
    if (tag === TAG_PARAMETER && open?.depth === depth - 1) open.names.push(text(nameForm, name));
    else if (tag === TAG_SUBPROGRAM && isExternal && !isDeclaration && hasChildren && !open) {
      // A label may be only an alias for the library's own use. A mangled one is of another function, in C++.
      const label = text(linkageForm, linkage) ?? "";
      const symbol = wanted.has(label) || label.startsWith("_Z") ? label : (text(nameForm, name) ?? "");
      if (wanted.has(symbol)) {
        open = { names: [], depth };
        definitions.push([symbol, open.names]);
      }
    }
    if (hasChildren) depth++;
  }
  return definitions;
}

/** Tables do not overlap, so all of them together are no longer than their section. */
function abbreviationTables(bytes: Buffer): (offset: number) => Map<number, Abbreviation> {
  const tables = new Map<number, Map<number, Abbreviation>>();
  let left = bytes.length;
  return (offset) => {
    let table = tables.get(offset);
    if (table) return table;
    table = new Map();
    const cursor = new Cursor(bytes, offset);
    for (let code = cursor.variable(); code !== 0; code = cursor.variable()) {
      const abbreviation: Abbreviation = { tag: cursor.variable(), hasChildren: cursor.fixed(1) !== 0, fields: [] };
      for (;;) {
        const [attribute, form] = [cursor.variable(), cursor.variable()];
        if (form === FORM_IMPLICIT) cursor.variable();
        if (attribute === 0) break;
        if (abbreviation.fields.push(attribute, form) > MOST_ATTRIBUTES * 2)
          throw new RangeError("an entry is too long");
      }
      table.set(code, abbreviation);
    }
    left -= cursor.at - offset;
    if (left < 0) throw new RangeError("its abbreviations overlap");
    tables.set(offset, table);
    return table;
  };
}
