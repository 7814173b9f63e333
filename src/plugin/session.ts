// What the plugins of all bundlers do alike.
import { existsSync, readFileSync } from "node:fs";
import { basename, join, normalize, resolve } from "node:path";
import type { UnpluginBuildContext, UnpluginContext, UnpluginOptions } from "unplugin";
import { isCurrent } from "../build/cache.js";
import type { GenerateResult } from "../build/result.js";
import { type Run, runBinding } from "../build/run.js";
import { explainSystemError } from "../build/system-error.js";
import type { Binding } from "../config/binding.js";
import { type Diagnostic, InputError } from "../diagnostics.js";
import { FFI_CORE } from "../emit/marker.js";
import { stringLiteral } from "../emit/text.js";
import { displayPath } from "../paths.js";
import { Catalogue } from "./catalogue.js";
import { reexport, writeHeaderTypes } from "./header-types.js";
import { bundlerMessage, joinedMessage } from "./message.js";
import type { PluginOptions } from "./options.js";

export type LoadContext = UnpluginBuildContext & UnpluginContext;

/** A native library to put beside the bundle. */
export interface Asset {
  name: string;
  path: string;
}

/** What differs between bundlers. */
export interface Host {
  /** Whether `error` returns, so that each fault can be reported by itself. */
  collectsErrors: boolean;
  /** If this build is for a browser, how to make it one for Node.js. */
  browserRemedy(context: LoadContext): string | undefined;
  /** False where modules are run from their own folder, as by a development server. */
  isBundling?(): boolean;
  /** Sees the module that opens the libraries, and may change its code. */
  onLibraryModule?(code: string, assets: Asset[], context: LoadContext): string;
}

/** In TypeScript or in JavaScript. No quote may come before it on its line, since a header's strings stay text. */
const OWN_URL = /^((?:const|var) [^"'`\n]*?\()(?:\(import\.meta(?: as [^)]*)?\)|import\.meta)\.url/m;

/** Has the module that opens the libraries ask `expression` where it is. */
export function withOwnUrl(code: string, expression: string): string {
  return code.replace(OWN_URL, (_, before) => before + expression);
}

const HEADER = /\.(h|hh|hpp|hxx)$/;

export class Session {
  /** What relative paths in the options are taken from. */
  root = process.cwd();
  /** By the path of the module that opens them. */
  readonly assets = new Map<string, Asset[]>();
  /** Faults found by `start` that no module has reported since. */
  unreported: Diagnostic[] = [];
  readonly #catalogue: Catalogue;
  readonly #host: Host;
  readonly #runs = new Map<string, { binding: string; run: Run }>();
  readonly #assetNames = new Map<string, string>();
  /** Modules load side by side, but a binding is generated once. */
  #queue: Promise<unknown> = Promise.resolve();

  constructor(options: PluginOptions | undefined, host: Host) {
    this.#catalogue = new Catalogue(options);
    this.#host = host;
  }

  hooks(): UnpluginOptions {
    const load = (context: LoadContext, id: string) => this.#load(context, normalize(id));
    return {
      name: "gen-facade",
      enforce: "pre",
      loadInclude: (id) => (HEADER.test(id) && !id.includes("\0")) || this.isGenerated(id),
      load(id) {
        return load(this, id);
      },
    };
  }

  isGenerated(id: string): boolean {
    const path = normalize(id);
    const out = /\.[jt]s$/.test(path) && this.#catalogue.forGeneratedFile(path)?.out;
    if (!out) return false;
    // The output folder may hold the user's own files too.
    return this.#runs.get(out)?.run.result.files.some((file) => join(out, file) === path) ?? false;
  }

  /** Generates the configured bindings, so that their folders can be imported too. Gives the files to watch. */
  async start(): Promise<string[]> {
    const watched = new Set<string>();
    this.unreported = await this.#attempt(watched, async () => {
      for (const binding of this.#catalogue.configured) await this.#generate(binding, watched);
    });
    return [...watched].filter((path) => existsSync(path));
  }

  async #load(context: LoadContext, path: string): Promise<string> {
    const watched = new Set<string>();
    let code = "";
    const faults = await this.#attempt(watched, async () => {
      const remedy = this.#host.browserRemedy(context);
      if (remedy) throw new InputError(browserFault(displayPath(path), remedy));
      code = await (HEADER.test(path) ? this.#loadHeader(path, watched) : this.#loadGenerated(path, watched, context));
    });
    for (const file of watched) if (file !== path && existsSync(file)) context.addWatchFile(file);
    if (faults.length === 0) return code;
    this.unreported = this.unreported.filter(({ message }) => !faults.some((fault) => fault.message === message));
    for (const message of this.#host.collectsErrors ? faults.map(bundlerMessage) : [joinedMessage(faults)]) {
      context.error(message);
    }
    // Exports that are only known at run time spare the user a second error for each name imported.
    return "module.exports = {};";
  }

  async #loadHeader(header: string, watched: Set<string>): Promise<string> {
    const { code, types } = this.#catalogue.forHeader(header);
    for (const binding of new Set([types, code])) await this.#generate(binding, watched);
    // A bundler's own cache must not outlive the folder.
    watched.add(join(code.out, "index.js"));
    writeHeaderTypes(header, types.out, this.root);
    return reexport(header, code.out);
  }

  async #loadGenerated(path: string, watched: Set<string>, context: LoadContext): Promise<string> {
    const binding = this.#catalogue.forGeneratedFile(path) as Binding;
    const { warnings, bundledLibraries, files } = await this.#generate(binding, watched);
    let code = readFileSync(path, "utf8");
    if (path !== join(binding.out, files.includes(FFI_CORE) ? FFI_CORE : `ffi.${binding.format}`)) return code;
    // Whatever is imported loads this module, so each warning is given once.
    for (const warning of warnings) context.warn(bundlerMessage(warning));
    if (this.#host.isBundling?.() === false) return code;

    const assets: Asset[] = [];
    for (const library of bundledLibraries.filter((each) => existsSync(resolve(binding.out, each)))) {
      const asset = this.#assetFor(resolve(binding.out, library));
      code = code.replace(stringLiteral(library), () => stringLiteral(`./${asset.name}`));
      assets.push(asset);
    }
    this.assets.set(path, assets);
    return this.#host.onLibraryModule?.(code, assets, context) ?? code;
  }

  #assetFor(path: string): Asset {
    let name = basename(path);
    for (let copy = 2; (this.#assetNames.get(name) ?? path) !== path; copy++) name = `${copy}-${basename(path)}`;
    this.#assetNames.set(name, path);
    return { name, path };
  }

  async #generate(binding: Binding, watched: Set<string>): Promise<GenerateResult> {
    const watch = (paths: string[]) => {
      for (const path of paths) watched.add(path);
    };
    const last = this.#runs.get(binding.out);
    watch(last?.run.result.inputs ?? []);
    const isFresh = last?.binding === JSON.stringify(binding) && isCurrent(last.run.snapshot);
    const run = isFresh ? last.run : await runBinding(binding, { onDependencies: watch });
    this.#runs.set(binding.out, { binding: JSON.stringify(binding), run });
    watch(run.result.inputs);
    return run.result;
  }

  /** Runs `work` in its turn, with the options up to date. Gives its faults, and adds their files to `watched`. */
  #attempt(watched: Set<string>, work: () => Promise<void>): Promise<Diagnostic[]> {
    const attempt = this.#queue.then(async () => {
      try {
        await this.#catalogue.refresh(this.root);
        await work();
        return [];
      } catch (thrown) {
        const error = explainSystemError(thrown);
        if (!(error instanceof InputError)) throw error;
        for (const { place } of error.diagnostics) if (place) watched.add(place.file);
        return error.diagnostics;
      } finally {
        for (const file of this.#catalogue.configFiles) watched.add(file);
      }
    });
    this.#queue = attempt.catch(() => {});
    return attempt;
  }
}

export function browserFault(what: string, remedy: string): Diagnostic {
  return {
    severity: "error",
    message: `${what} calls a native library, so it cannot run in a browser: it needs Node.js, Bun or Deno`,
    hint: remedy,
  };
}
