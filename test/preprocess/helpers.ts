import { hostTarget, parseTarget } from "../../src/c/target.js";
import { InputError } from "../../src/diagnostics.js";
import { preprocess } from "../../src/preprocess/index.js";
import type { PreprocessRequest } from "../../src/preprocess/model.js";
import { defaultSystemIncludeDirs } from "../../src/preprocess/system.js";
import { type FileTree, temporaryFolder, writeFiles } from "../support/project.js";

export const TRIPLES = ["x86_64", "aarch64"].flatMap((arch) =>
  ["linux-gnu", "apple-darwin", "pc-windows-msvc"].map((system) => `${arch}-${system}`),
);

type Changes = Partial<PreprocessRequest> & { triple?: string };

/** A request to read `main.h` out of these files. */
export function requestFor(files: string | FileTree, { triple, ...changes }: Changes = {}): PreprocessRequest {
  const cwd = changes.cwd ?? temporaryFolder();
  writeFiles(cwd, typeof files === "string" ? { "main.h": files } : files);
  const target = triple ? parseTarget(triple) : hostTarget();
  const systemIncludeDirs = defaultSystemIncludeDirs(target, {});
  return {
    headers: ["main.h"],
    cwd,
    includeDirs: [],
    systemIncludeDirs,
    defines: [],
    undefines: [],
    target,
    ...changes,
  };
}

export function read(files: string | FileTree, changes?: Changes) {
  const request = requestFor(files, changes);
  const warnings = [];
  const result = preprocess(request, (warning) => warnings.push(warning));
  return { ...result, request, warnings, text: joined(result.tokens) };
}

export function joined(tokens) {
  return tokens?.map(({ kind, text }) => (kind === "pragma" ? `#pragma ${text}` : text)).join(" ");
}

/** The diagnostic with which the files are refused. */
export function refusal(files: string | FileTree, changes?: Changes) {
  try {
    read(files, changes);
  } catch (error) {
    if (error instanceof InputError) return error.diagnostics[0];
    throw error;
  }
  throw new Error("the input was accepted");
}

const TOKEN =
  /(?:u8|[uUL])?(?:"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*')|\.?\d(?:[eEpP][+-]|[\w.])*|[\w$]+|\.\.\.|<<=|>>=|->|\+\+|--|<<|>>|&&|\|\||##|::|[-+*/%<>=!&|^]=|\S/g;

/** Cuts text into tokens without the lexer that is under test. */
export function cut(text: string): string[] {
  return text.match(TOKEN) ?? [];
}
