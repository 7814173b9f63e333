// Apple's SDKs describe each system library in a text file: YAML of a fixed shape up to version 4, and JSON since.
// The libraries that follow the first in a file are those whose symbols it passes on.
import type { Arch, SharedLibrary } from "./model.js";
import { lazyLookup, type Reader } from "./reader.js";

const PROCESSORS = { x64: /\bx86_64h?(?![\w-])|\bx86_64h?-macos/, arm64: /\barm64e?(?![\w-])|\barm64e?-macos/ };

interface Stub {
  installName: string | undefined;
  targets: string;
  symbols(): string[];
}

export function readTbd(file: Reader, arch: Arch): SharedLibrary | undefined {
  const start = file.read(0, Math.min(file.size, 3)).toString();
  const parse = start === "---" ? fromYaml : start.startsWith("{") ? fromJson : undefined;
  const stub = parse?.(file.read(0, file.size).toString(), PROCESSORS[arch]);
  if (!stub?.installName || !PROCESSORS[arch].test(stub.targets)) return undefined;
  const has = lazyLookup(stub.symbols);
  return { format: "tbd", soname: stub.installName, dependencies: [], exports: (symbol) => has(`_${symbol}`) };
}

function fromYaml(text: string, processor: RegExp): Stub {
  const symbolsOf = (group: string): string[] => {
    if (!processor.test(/\b(?:targets|archs): *\[([^[\]]*)/.exec(group)?.[1] ?? "")) return [];
    const lists = [...group.matchAll(/symbols: *\[([^[\]]*)/g)];
    return lists.flatMap(([, list = ""]) => list.match(/[^\s,'"]+/g) ?? []);
  };
  const sections = () => text.split(/^(?=\S)/m).filter((section) => /^(re-?)?exports:/.test(section));
  return {
    installName: /^install-name: *['"]?([^'"\r\n]*[^'"\s])/m.exec(text)?.[1],
    targets: /^(?:targets|archs): *\[([^[\]]*)/m.exec(text)?.[1] ?? "",
    symbols: () => sections().flatMap((section) => section.split(/^ *- /m).flatMap(symbolsOf)),
  };
}

interface JsonGroup {
  targets?: string[];
  text?: Record<string, string[]>;
  data?: Record<string, string[]>;
}

interface JsonLibrary {
  target_info: { target: string }[];
  install_names: { name: string }[];
  exported_symbols?: JsonGroup[];
  reexported_symbols?: JsonGroup[];
}

function fromJson(text: string, processor: RegExp): Stub {
  const { main_library: main, libraries = [] }: { main_library: JsonLibrary; libraries?: JsonLibrary[] } =
    JSON.parse(text);
  const symbolsOf = ({ exported_symbols = [], reexported_symbols = [] }: JsonLibrary): string[] =>
    [...exported_symbols, ...reexported_symbols]
      .filter(({ targets }) => !targets || processor.test(targets.join()))
      .flatMap((group) => [group.text, group.data])
      .flatMap((kinds) => ["global", "weak", "thread_local"].flatMap((kind) => kinds?.[kind] ?? []));
  const name: unknown = main.install_names[0]?.name;
  return {
    installName: typeof name === "string" ? name : undefined,
    targets: main.target_info.map(({ target }) => target).join(),
    symbols: () => [main, ...libraries].flatMap(symbolsOf),
  };
}
