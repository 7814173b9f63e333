// The libraries and their functions, linked as the loader would link them.
import type { Image, Import } from "../binary/image.js";
import type { Code, Decoder } from "./code.js";
import { isCLibrary, type Known, knownExports, knownFunction, otherCFunction } from "./known/index.js";
import type { Summary } from "./summary.js";
import { imageOrigin, type Origin } from "./values/origin.js";

export interface Routine {
  id: number;
  /** Undefined for one that is known by its name, or is nowhere to be found. */
  module: Module | undefined;
  address: number;
  known: Known | undefined;
  code: Code | undefined;
  /** All whose summaries it may need. */
  callees: Routine[];
  /** It calls only what is known, so it can be summarised at any time. Undefined until it has been decoded. */
  isLeaf: boolean | undefined;
  summary: Summary | undefined;
  /** Its summary will not change again. */
  settled: boolean;
  /** Summaries for calls with certain constants. */
  variants: Map<string, Summary | undefined> | undefined;
}

export interface Module {
  image: Image;
  decoder: Decoder;
  origin: Origin;
  /** It defines functions of the headers, rather than being a dependency. */
  own: boolean;
  routines: Map<number, Routine>;
  /** The functions that its code puts in each of its variables. */
  hooks: Map<number, Routine[]>;
}

/** A function, or a variable's place. */
export type Linked = Routine | { module: Module; address: number; id?: undefined };

export interface Loader {
  load(path: string): { image: Image; decoder: Decoder } | undefined;
  findDependency(name: string, folders: string[]): string | undefined;
}

export class Program {
  readonly modules: Module[] = [];
  readonly routines: Routine[] = [];
  private readonly own: Module[] = [];
  private readonly loader: Loader;
  private readonly byPath = new Map<string, Module | undefined>();
  private readonly dependencies = new Map<Module, Module[]>();
  private readonly imports = new Map<string, Linked>();

  /** A package often lists its dependencies among its libraries. Those that define one of the `symbols` are its own. */
  constructor(libraries: string[], symbols: string[], loader: Loader) {
    this.loader = loader;
    const missing = new Set(symbols);
    for (const path of libraries) {
      const module = missing.size > 0 ? this.open(path) : undefined;
      const defined = [...missing].filter((symbol) => module?.image.exported(symbol) !== undefined);
      for (const symbol of defined) missing.delete(symbol);
      if (!module || defined.length === 0) continue;
      module.own = true;
      this.own.push(module);
    }
  }

  /** The function that a program would get for a symbol. */
  exported(symbol: string, inDependencies: boolean): Routine | undefined {
    for (const module of this.own) {
      const found = module.image.exported(symbol) !== undefined && this.link(module, { symbol });
      if (found && found.id !== undefined) return found;
    }
    const found = inDependencies && this.own[0] && this.link(this.own[0], { symbol });
    return found && found.id !== undefined ? found : undefined;
  }

  /** What a call or a pointer in `module` leads to. */
  link(module: Module, target: number | Import): Linked {
    if (typeof target === "number")
      return module.image.regionAt(target) === "code" ? this.routineAt(module, target) : { module, address: target };
    const key = `${module.origin.index} ${target.symbol}`;
    let linked = this.imports.get(key);
    if (!linked) {
      // Forwarders may go in a circle.
      this.imports.set(key, this.newRoutine(undefined, 0, undefined));
      linked = this.search(module, target) ?? (this.imports.get(key) as Linked);
      this.imports.set(key, linked);
    }
    return linked;
  }

  private search(from: Module, { symbol, library }: Import): Linked | undefined {
    const known = knownFunction(symbol) ?? (library && isCLibrary(library) ? otherCFunction() : undefined);
    if (known && from.image.exported(symbol) === undefined) return this.newRoutine(undefined, 0, known);
    const modules = new Set([from]);
    for (const module of modules) {
      const found = module.image.exported(symbol);
      if (found !== undefined) return this.link(module, found);
      for (const dependency of this.dependenciesOf(module)) modules.add(dependency);
    }
    return undefined;
  }

  private routineAt(module: Module, address: number): Routine {
    let routine = module.routines.get(address);
    if (!routine) {
      routine = this.newRoutine(module, address, undefined);
      module.routines.set(address, routine);
      const behind = module.decoder.stubAt(address);
      const linked = behind === undefined ? undefined : this.link(module, behind);
      if (linked?.id !== undefined) routine = linked;
      module.routines.set(address, routine);
    }
    return routine;
  }

  private newRoutine(module: Module | undefined, address: number, known: Known | undefined): Routine {
    const routine: Routine = {
      id: this.routines.length,
      module,
      address,
      known,
      code: undefined,
      callees: [],
      isLeaf: undefined,
      summary: known?.summary,
      settled: !module,
      variants: undefined,
    };
    this.routines.push(routine);
    return routine;
  }

  private dependenciesOf(module: Module): Module[] {
    let found = this.dependencies.get(module);
    if (!found) {
      const { dependencies, searchFolders } = module.image;
      const paths = dependencies.flatMap(
        (name) => (!isCLibrary(name) && this.loader.findDependency(name, searchFolders)) || [],
      );
      found = paths.flatMap((path) => this.open(path) ?? []);
      this.dependencies.set(module, found);
    }
    return found;
  }

  private open(path: string): Module | undefined {
    if (this.byPath.has(path)) return this.byPath.get(path);
    const loaded = this.loader.load(path);
    const origin = imageOrigin(this.modules.length);
    const module: Module | undefined = loaded && {
      origin,
      own: false,
      routines: new Map(),
      hooks: new Map(),
      ...loaded,
    };
    this.byPath.set(path, module);
    if (!module) return undefined;
    this.modules.push(module);
    for (const [address, known] of knownExports(module.image))
      module.routines.set(address, this.newRoutine(undefined, 0, known));
    return module;
  }
}
