// The `runtime` folder of a binding: of each template, the statements that its code reaches.
import type { Target } from "../../c/target.js";
import { leadingLinks, moduleIn } from "../links.js";
import { MARKER_LINE } from "../marker.js";
import { outlineOf, type Range, type TemplateLink, templateText } from "./outline.js";
import { importedFrom, Reach, type Reached } from "./reach.js";

/** The manual tells programs to import these, so each is whole wherever a template of the binding imports it. */
const DOCUMENTED = ["memory", "pointer", "record", "target", "variadic"];

type Platform = Pick<Target, "os" | "arch">;

/** A template that is named for a platform has functions that the others call only there. */
function serves(template: string, { os, arch }: Platform): boolean {
  const words = template.split("-");
  return (!words.includes("windows") || os === "win32") && (!words.includes("arm64") || arch === "arm64");
}

/** The text of each template that `modules` need on `targets`, sorted by name. Those in `whole` are there regardless. */
export function runtimeFor(modules: string[], targets: Platform[], whole: string[] = []): Map<string, string> {
  const reach = new Reach((template) => !targets.some((target) => serves(template, target)));
  for (const { specifier, names } of modules.flatMap(leadingLinks)) {
    const template = moduleIn("./runtime/", specifier);
    if (template === undefined) continue;
    if (!names) reach.addWhole(template);
    else for (const name of namesIn(names)) reach.add(template, name);
  }
  for (const template of whole) reach.addWhole(template);
  const imported = importedFrom([...reach.templates.keys()]);
  for (const template of DOCUMENTED) if (imported.has(template)) reach.addWhole(template);
  const sorted = [...reach.templates].sort(([a], [b]) => (a < b ? -1 : 1));
  return new Map(sorted.map(([template, reached]) => [template, printReached(template, reached, targets)]));
}

/** What a list of imports or exports asks for. */
function namesIn(list: string): string[] {
  return list.split(",").flatMap((each) => /^\s*(?:type )?([\w$]+)/.exec(each)?.[1] ?? []);
}

function printReached(template: string, { names, isForeign }: Reached, targets: Platform[]): string {
  const text = templateText(template);
  const slice = ({ start, end }: Range): string => text.slice(start, end);
  const { headEnd, links, declarations } = outlineOf(template);
  const head = links.flatMap((link) => {
    const used = link.names.filter(({ name }) => names.has(name));
    return used.length === link.names.length ? slice(link) : used.length > 0 ? printLink(link, used) : [];
  });
  const body = declarations
    .filter(({ declares }) => declares.length === 0 || declares.some((name) => names.has(name)))
    .map((each) => {
      if (!isForeign || !each.signature) return slice(each);
      return `\n${slice(each.signature)};\nexport function ${each.declares[0]}(): never {\n  throw ${errorIn(template)}();\n}`;
    });
  if (isForeign) body.push(foreignError(template, targets));
  return `${MARKER_LINE}\n${text.slice(0, headEnd)}${[...head, ...body].join("\n")}\n`;
}

function printLink({ keyword, from }: TemplateLink, names: TemplateLink["names"]): string {
  const isTypeOnly = names.every(({ isType }) => isType);
  const list = names
    .map(
      ({ name, original, isType }) =>
        `${isType && !isTypeOnly ? "type " : ""}${original ? `${original} as ` : ""}${name}`,
    )
    .join(", ");
  return `${keyword}${isTypeOnly ? " type" : ""} { ${list} } from "./${from}.js";`;
}

/** Its own for each template, since `--format js` merges them. */
function errorIn(template: string): string {
  return `without${template.replace(/(?:^|-)(.)/g, (_, letter: string) => letter.toUpperCase())}`;
}

/** On another platform these functions are called before the library is, which would say the same. */
function foreignError(template: string, targets: Platform[]): string {
  const abis = [...new Set(targets.map(({ os, arch }) => `${os}-${arch}`))].sort();
  const named = abis.length > 1 ? `${abis.slice(0, -1).join(", ")} and ${abis.at(-1)} ABIs` : `${abis[0]} ABI`;
  return `
// No target of this binding needs the functions above, so their bodies are left out.
function ${errorIn(template)}(): Error {
  const { platform, arch } = (globalThis as unknown as { process: { platform: string; arch: string } }).process;
  return new Error(
    \`this binding was generated for the ${named} and cannot load on \${platform}-\${arch}: generate it again for this target\`,
  );
}`;
}
