import { applyEdits, type FormattingOptions, modify } from "jsonc-parser";
import { backend } from "../backend/index.js";
import { InputError } from "../diagnostics.js";
import { decodeText } from "../text/decode.js";

interface Manifest {
  scripts?: Record<string, string>;
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
}

interface Edited {
  text: string;
  added: string[];
  /** npm runs `prebuild` only before a `build` script. */
  hasBuild: boolean;
}

const NEW_PACKAGE = '{\n  "private": true,\n  "type": "module"\n}\n';

/** Adds the prebuild script and the back end by editing the text, so that its order, indentation and line ends stay. */
export function addToPackageJson(bytes: Buffer | undefined, range: string): Edited {
  let text = bytes ? decodeText(bytes) : NEW_PACKAGE;
  const { scripts, dependencies, devDependencies } = parse(text);
  const indent = /^[ \t]+(?=")/m.exec(text)?.[0] ?? "  ";
  const formattingOptions: FormattingOptions = { insertSpaces: indent[0] === " ", tabSize: indent.length, eol: "\n" };
  const added: string[] = [];
  const set = (path: string[], value: string, what: string) => {
    text = applyEdits(text, modify(text, path, value, { formattingOptions }));
    added.push(what);
  };

  const prebuild = scripts?.prebuild;
  if (!prebuild || !/(^|[\s/;&(])gen-facade($|[\s;&)@])/.test(prebuild)) {
    set(["scripts", "prebuild"], prebuild ? `${prebuild} && gen-facade` : "gen-facade", "the prebuild script");
  }
  const { package: ffi } = backend;
  if (!dependencies?.[ffi] && !devDependencies?.[ffi]) set(["dependencies", ffi], range, ffi);
  if (bytes?.includes("\r")) text = text.replaceAll("\n", "\r\n");
  return {
    text: bytes?.toString("utf8", 0, 3) === "\ufeff" ? `\ufeff${text}` : text,
    added,
    hasBuild: scripts?.build !== undefined,
  };
}

function parse(text: string): Manifest {
  try {
    const manifest = JSON.parse(text);
    const isObject = (value: unknown) => typeof value === "object" && value !== null && !Array.isArray(value);
    if ([manifest, manifest?.scripts ?? {}, manifest?.dependencies ?? {}].every(isObject)) return manifest;
    throw new Error("it, its scripts and its dependencies must be objects");
  } catch (error) {
    throw new InputError({ message: `package.json cannot be read: ${(error as Error).message}` });
  }
}
