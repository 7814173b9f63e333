import { readFileSync } from "node:fs";
import { evaluate } from "./conditionals.js";
import { fromText, statOf } from "./files.js";
import type { HeaderName } from "./include.js";
import { LIMITS, LimitError } from "./limits.js";
import { closingParenthesis } from "./macro.js";
import { placeOf } from "./model.js";
import type { Session } from "./session.js";
import { fail, type PpToken, tokenAt } from "./token.js";

const PARAMETERS = new Set(["limit", "prefix", "suffix", "if_empty"]);

interface Resource {
  bytes: Uint8Array;
  parameters: Map<string, PpToken[]>;
}

/** The file that `#embed` or `__has_embed` names, or what stands in the way. */
export function findResource(session: Session, { name, quoted, token, rest }: HeaderName): Resource | string {
  const parameters = new Map<string, PpToken[]>();
  for (let index = 0; index < rest.length; index++) {
    const key = rest[index]?.text.replace(/^__(.+)__$/, "$1") ?? "";
    const close = closingParenthesis(rest, index + 1);
    if (!PARAMETERS.has(key) || close === undefined) return `#embed has no parameter ${key}(...)`;
    parameters.set(key, rest.slice(index + 2, close));
    index = close;
  }
  const place = placeOf(token);
  const path = session.search.findResource(name, quoted ? session.frame?.loaded : undefined, place);
  if (path === undefined) return `cannot find the embedded file ${name}`;
  const size = statOf(path, place)?.size ?? 0;
  session.textRead += size;
  if (size > LIMITS.fileSize.most) throw new LimitError(path, LIMITS.fileSize, place);
  if (session.textRead > LIMITS.textRead.most) throw new LimitError(`embedding ${name}`, LIMITS.textRead, place);
  if (!session.files.some((file) => file.path === path)) session.files.push(fromText(path, "", false).file);
  const limit = parameters.get("limit");
  const length = limit ? Number(evaluate(session, tokenAt(token, "identifier", "embed"), limit)) : size;
  if (length < 0) fail(token, "the limit of #embed is negative");
  return { bytes: size === 0 ? new Uint8Array() : readFileSync(path).subarray(0, length), parameters };
}

export function embed(session: Session, header: HeaderName): PpToken[] {
  const resource = findResource(session, header);
  const { token } = header;
  if (typeof resource === "string") fail(token, resource);
  const { bytes, parameters } = resource;
  if (bytes.length === 0) return parameters.get("if_empty") ?? [];
  if (bytes.length * 2 > LIMITS.tokens.most)
    throw new LimitError(`embedding ${header.name}`, LIMITS.tokens, placeOf(token));
  const tokens = parameters.get("prefix") ?? [];
  for (const [index, byte] of bytes.entries()) {
    if (index > 0) tokens.push(tokenAt(token, "punctuator", ",", false));
    tokens.push(tokenAt(token, "number", String(byte), true));
  }
  return tokens.concat(parameters.get("suffix") ?? []);
}
