// The macros whose value is computed at each use: `__LINE__`, `__has_include(...)` and their kin.
import { basename } from "node:path";
import { type Dialect, featureTests } from "./builtin/features.js";
import { findResource } from "./embed.js";
import type { Expander } from "./expander.js";
import { findHeader, headerNameIn } from "./include.js";
import { type Definition, makeDefinition } from "./macro.js";
import type { SourceFile } from "./model.js";
import type { Session } from "./session.js";
import { fail, makeToken, type PpToken, quote, tokenAt } from "./token.js";

/** The tokens in the parentheses behind an operator. Macros are expanded, except in a `<name>` written there. */
export function readOperand(name: PpToken, expander: Expander, expand = true): PpToken[] {
  return expander.nested(name, () => {
    const malformed = (): never => fail(name, `${name.text} needs its operand in parentheses`);
    if (expander.next()?.text !== "(") malformed();
    const tokens: PpToken[] = [];
    for (let depth = 0; ; ) {
      const literal = !expand || (tokens[0]?.text === "<" && tokens[0].flags === 0);
      const token = (literal ? expander.nextUnexpanded(true) : expander.next()) ?? malformed();
      expander.charge(1 + (token.text.length >> 3), name);
      if (token.text === "(") depth++;
      else if (token.text === ")" && depth-- === 0) return tokens;
      tokens.push(token);
    }
  });
}

export function defineOperators(session: Session, file: SourceFile, dialect: Dialect): void {
  const define = (name: string, compute: Definition["compute"]) =>
    session.macros.set(name, { ...makeDefinition(makeToken("identifier", name, file, 1, 1, false, 0), []), compute });
  const definePlaced = (name: string, value: (site: PpToken) => string | number | undefined) =>
    define(name, (site) => {
      session.usedPlace = true;
      const result = value(site);
      if (result === undefined) return undefined;
      return typeof result === "string" ? tokenAt(site, "string", quote(result)) : tokenAt(site, "number", `${result}`);
    });
  const defineTest = (name: string, test: (operand: PpToken[], site: PpToken) => number | boolean, expand = true) =>
    define(name, (site, expander) => {
      // In an argument it waits for the rescan, by which time its operand may have been supplied.
      if (expander.inArgument) return undefined;
      return tokenAt(site, "number", `${Number(test(readOperand(site, expander, expand), site))}`);
    });

  let counter = 0;
  definePlaced("__LINE__", (site) => site.line + (session.frame?.lineOffset ?? 0));
  definePlaced("__FILE__", () => session.frame?.presumedName);
  definePlaced("__FILE_NAME__", () => session.frame && basename(session.frame.presumedName));
  definePlaced("__BASE_FILE__", () => session.frames[0]?.loaded.file.path);
  definePlaced("__INCLUDE_LEVEL__", () => Math.max(session.frames.length - 1, 0));
  definePlaced("__COUNTER__", () => counter++);
  // No value for these could be right, and the output must not change from run to run: they stay as names.
  for (const name of ["__DATE__", "__TIME__", "__TIMESTAMP__"]) definePlaced(name, () => undefined);
  // They are carried out once they leave the expander.
  define("_Pragma", () => undefined);

  defineTest("__has_include", (operand, site) => findHeader(session, headerNameIn(operand, site), false) !== undefined);
  defineTest(
    "__has_include_next",
    (operand, site) => findHeader(session, headerNameIn(operand, site), true) !== undefined,
  );
  defineTest("__has_embed", (operand, site) => {
    const resource = findResource(session, headerNameIn(operand, site));
    return typeof resource === "string" ? 0 : resource.bytes.length > 0 ? 1 : 2;
  });
  for (const [name, test] of featureTests(dialect, session.target)) {
    const expand = dialect === "gcc" || name.endsWith("attribute");
    defineTest(name, (operand) => test(operand.map(({ text }) => text).join("")), expand);
  }
}
