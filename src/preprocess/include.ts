import { basename } from "node:path";
import { InputError, type Place } from "../diagnostics.js";
import { LIBC_DIR } from "./builtin/libc-headers.js";
import { realPathOf } from "./files.js";
import { Lexer } from "./lexer.js";
import { describeLimit, LIMITS, type Limit, LimitError } from "./limits.js";
import { type Comment, placeOf, type SourceFile } from "./model.js";
import type { Found } from "./search.js";
import type { Frame, Session } from "./session.js";
import { fail, type PpToken, spell, tokenAt } from "./token.js";

const LONGEST_PATH = 4096;

export interface HeaderName {
  name: string;
  quoted: boolean;
  token: PpToken;
  /** The tokens behind it. */
  rest: PpToken[];
}

/** Reads the name that expanded tokens start with. */
export function headerNameIn(tokens: PpToken[], directive: PpToken): HeaderName {
  const [token] = tokens;
  if (token?.kind === "string" && token.text.length > 2 && '<"'.includes(token.text.charAt(0))) {
    return { name: token.text.slice(1, -1), quoted: token.text[0] === '"', token, rest: tokens.slice(1) };
  }
  const close = token?.text === "<" ? tokens.findIndex(({ text }) => text === ">") : -1;
  if (!token || close < 2) {
    const hint = token?.kind === "identifier" ? `if ${token.text} is a macro, define it with -D` : undefined;
    fail(token ?? directive, `${directive.text} needs a "file" or a <file>`, hint);
  }
  return { name: spell(tokens.slice(1, close)), quoted: false, token, rest: tokens.slice(close + 1) };
}

export function readHeaderName(session: Session, lexer: Lexer, directive: PpToken): HeaderName {
  const written = lexer.headerName();
  const tokens = session.expander(lexer.restOfLine()).rest();
  return headerNameIn(written ? [written, ...tokens] : tokens, tokenAt(directive, "identifier", `#${directive.text}`));
}

export function findHeader(session: Session, { name, quoted, token }: HeaderName, next: boolean): Found | undefined {
  const { search, frame, frames } = session;
  const place = placeOf(token);
  if (name.length > LONGEST_PATH) fail(token, "this file name is longer than any path");
  if (next) return search.find(name, undefined, frame?.nextDir ?? 0, place);
  const found = search.find(name, quoted ? frame?.loaded : undefined, 0, place);
  if (found || !quoted || session.target.environment !== "msvc") return found;
  // MSVC also looks beside the files that led here.
  for (const { loaded } of frames.toReversed()) {
    const beside = search.find(name, loaded, 0, place);
    if (beside) return beside;
  }
  return undefined;
}

export function include(session: Session, { lexer, loaded }: Frame, directive: PpToken): void {
  const header = readHeaderName(session, lexer, directive);
  const { name, quoted, token } = header;
  const found = findHeader(session, header, directive.text === "include_next");
  if (!found) {
    const spelling = quoted ? `"${name}"` : `<${name}>`;
    if (session.missingIncludes.has(spelling)) return;
    session.missingIncludes.add(spelling);
    session.warn({
      message: `cannot find the included file ${spelling}, so the results may be incomplete`,
      place: placeOf(token),
      hint: session.search.advice(name, lexer.file.path) ?? "add its folder with -I or --pkg-config",
      strict: true,
    });
    return;
  }
  if (found.loaded.file.path.startsWith(LIBC_DIR) && !lexer.file.builtIn && !session.search.isPortable) {
    session.warn({
      message: `no C library headers were found for ${session.target.triple}, so only its common types and limits are known`,
      hint: "declarations that need more are skipped; to have them, add the target's headers with -I or --cc",
    });
  }
  if (directive.text === "import" && found.loaded.timesRead > 0) markOnce(session, found.loaded.file);
  session.keep(1, token);
  const file = enterFile(session, found, placeOf(token));
  const { includes } = lexer.file;
  if (loaded.timesRead === 1 || !includes.some((known) => known.file === file))
    includes.push({ file, spelling: name, quoted });
  if (directive.text === "import") markOnce(session, file);
}

export function markOnce(session: Session, file: SourceFile): void {
  session.once.set(realPathOf(file.path), file);
}

/** Starts reading a file, unless its guard makes it empty. Gives the file that holds its declarations. */
export function enterFile(session: Session, { loaded, nextDir }: Found, place?: Place): SourceFile {
  const { file, guard, spliced } = loaded;
  if (guard !== undefined && session.macros.has(guard)) return file;
  const earlier = session.once.size > 0 && session.once.get(realPathOf(file.path));
  if (earlier) return earlier;
  session.textRead += spliced.text.length;
  if (session.frames.length >= LIMITS.includeDepth.most) throw tooDeep(session, file, LIMITS.includeDepth, place);
  if (session.textRead > LIMITS.textRead.most) throw tooDeep(session, file, LIMITS.textRead, place);
  if (loaded.timesRead++ === 0) session.files.push(file);
  const lexer = new Lexer(file, spliced, session.tally);
  lexer.comments = [];
  const position = { lineOffset: 0, presumedName: file.path };
  session.frames.push({ loaded, nextDir, lexer, conditionals: [], outerItems: 0, guard: undefined, ...position });
  return file;
}

export function leaveFile(session: Session, { loaded, lexer, conditionals, outerItems, guard }: Frame): void {
  const open = conditionals.at(-1)?.directive;
  if (open) fail(open, `this #${open.text} is never closed`, "end it with #endif");
  if (outerItems === 1) loaded.guard = guard;
  const { file } = loaded;
  file.comments = mergeComments(file.comments, lexer.comments ?? []);
  session.frames.pop();
}

/** A second reading of a file may take other branches. */
function mergeComments(known: Comment[], read: Comment[]): Comment[] {
  if (known.length === 0) return read;
  const lines = new Set(known.map(({ line }) => line));
  const fresh = read.filter(({ line }) => !lines.has(line));
  return fresh.length === 0 ? known : known.concat(fresh).sort((a, b) => a.line - b.line);
}

function tooDeep(session: Session, file: SourceFile, limit: Limit, place: Place | undefined): InputError {
  const chain = [...session.frames.map(({ loaded }) => loaded.file), file];
  const last = chain.findLastIndex((link, index) => chain.indexOf(link) < index);
  if (last < 0) return new LimitError(`including ${basename(file.path)}`, limit, place);
  const cycle = chain.slice(chain.lastIndexOf(chain[last] as SourceFile, last - 1), last + 1);
  return new InputError({
    message: `the include cycle ${cycle.map(({ path }) => basename(path)).join(" -> ")} passes ${describeLimit(limit)}`,
    place,
    hint: "give these headers include guards or #pragma once",
  });
}
