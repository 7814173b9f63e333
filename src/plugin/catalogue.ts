import { existsSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { isCurrent, type Snapshot, takeSnapshot } from "../build/cache.js";
import { checkFoldersDiffer } from "../build/run.js";
import { type Binding, factsPath, list, resolveBinding } from "../config/binding.js";
import { configCandidates, findConfig } from "../config/find.js";
import type { BindingOptions } from "../config/options.js";
import { validateConfig } from "../config/validate.js";
import { InputError } from "../diagnostics.js";
import { displayPath, realPath } from "../paths.js";
import type { PluginOptions } from "./options.js";

export interface HeaderBindings {
  /** The JavaScript that is bundled. */
  code: Binding;
  /** The one whose folder gives the types. It differs from `code` where the project keeps TypeScript output. */
  types: Binding;
}

/** Knows which binding a header or a generated file belongs to. */
export class Catalogue {
  /** Those that the options name. */
  configured: Binding[] = [];
  configFiles: string[] = [];
  readonly #options: PluginOptions | undefined;
  readonly #byFolder = new Map<string, Binding>();
  #defaults: Partial<BindingOptions> = {};
  #root = "";
  #loaded: Snapshot | undefined;

  constructor(options: PluginOptions | undefined) {
    this.#options = options;
  }

  /** Reads the options, or the config file if it has changed. */
  async refresh(root: string): Promise<void> {
    if (this.#loaded && isCurrent(this.#loaded)) return;
    const startedAt = Date.now();
    const path = this.#options === undefined ? findConfig(root) : undefined;
    if (path) this.configFiles = [path];
    const config = path === undefined ? undefined : await (await import("../config/load.js")).loadConfig(path);
    const all = config?.bindings ?? validateConfig(this.#options ?? {});
    this.#root = realPath(root);
    this.configFiles = config?.files ?? [];
    this.#defaults = all.find(({ headers }) => headers === undefined) ?? {};
    this.configured = all.flatMap(({ headers, ...rest }) => (headers ? this.#resolve({ ...rest, headers }) : []));
    checkFoldersDiffer(this.configured);
    for (const binding of this.configured) this.#register(binding);
    const decisive = this.#options === undefined ? [...configCandidates(root), ...this.configFiles] : [];
    this.#loaded = takeSnapshot(decisive, startedAt);
  }

  forHeader(header: string): HeaderBindings {
    const configured = this.configured.find((binding) => headerPaths(binding).includes(header));
    const binding = configured ?? this.#unconfigured(header);
    if (binding.format === "js") return { code: this.#register(binding), types: binding };
    const facts = factsPath(binding) ?? false;
    const code = this.#register({ ...binding, format: "js", out: `${binding.out}-js`, depfile: undefined, facts });
    return { code, types: configured || this.#defaults.format ? binding : code };
  }

  forGeneratedFile(path: string): Binding | undefined {
    for (let dir = dirname(path); dir !== dirname(dir); dir = dirname(dir)) {
      const binding = this.#byFolder.get(dir);
      if (binding) return binding;
    }
    return undefined;
  }

  #unconfigured(header: string): Binding {
    const binding = this.#resolve({ ...this.#defaults, headers: header });
    const isRival = (other: Binding) => other.facts === binding.facts && !headerPaths(other).includes(header);
    if (binding.facts && [...this.#byFolder.values()].some(isRival)) {
      throw new InputError({
        message: `two headers would both keep their facts in ${displayPath(binding.facts)}`,
        hint: 'give "facts" only beside "headers"',
      });
    }
    const taken = this.#byFolder.get(binding.out) ?? this.#byFolder.get(`${binding.out}-js`);
    if (!taken || headerPaths(taken).includes(header)) return binding;
    const folder = relative(this.#root, header)
      .replace(/\.\w+$/, "")
      .replace(/\W+/g, "-");
    return { ...binding, out: `${binding.out}.${folder}` };
  }

  /** Not every bundler reads TypeScript, so the default is `js`, unless the command has put TypeScript there. */
  #resolve(options: BindingOptions): Binding {
    const binding = resolveBinding(options, this.#root);
    const format = options.format ?? (existsSync(join(binding.out, "index.ts")) ? "ts" : "js");
    // Described as the command would, it is also found in the command's cache.
    const configFiles = this.configFiles.length > 0 ? this.configFiles : undefined;
    return { ...binding, format, out: realPath(binding.out), configFiles };
  }

  #register(binding: Binding): Binding {
    this.#byFolder.set(binding.out, binding);
    return binding;
  }
}

function headerPaths({ cwd, includeDirs, headers }: Binding): string[] {
  return [cwd, ...includeDirs].flatMap((dir) => list(headers).map((header) => realPath(resolve(dir, header))));
}
