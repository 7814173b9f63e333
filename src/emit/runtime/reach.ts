// Follows names through the templates, from those that generated code imports.
import { outlineOf, type TemplateDeclaration } from "./outline.js";

/** What is used of one template. */
export interface Reached {
  names: Set<string>;
  /** It is for another target, so its functions are only declared. */
  isForeign: boolean;
}

export class Reach {
  readonly templates = new Map<string, Reached>();
  readonly #isForeign: (template: string) => boolean;

  constructor(isForeign: (template: string) => boolean) {
    this.#isForeign = isForeign;
  }

  add(template: string, name: string): void {
    const { names, isForeign } = this.templates.get(template) ?? this.#enter(template);
    if (names.has(name)) return;
    names.add(name);
    const { links, declarations } = outlineOf(template);
    for (const link of links) {
      const linked = link.names.find((each) => each.name === name);
      if (linked) this.add(link.from, linked.original ?? name);
    }
    for (const each of declarations) if (each.declares.includes(name)) this.#follow(template, each, isForeign);
  }

  addWhole(template: string): void {
    const { links, declarations } = outlineOf(template);
    for (const { keyword, names } of links)
      if (keyword === "export") for (const { name } of names) this.add(template, name);
    for (const { declares } of declarations) for (const name of declares) this.add(template, name);
  }

  #enter(template: string): Reached {
    const reached = { names: new Set<string>(), isForeign: this.#isForeign(template) };
    this.templates.set(template, reached);
    for (const each of outlineOf(template).declarations)
      if (each.declares.length === 0) this.#follow(template, each, false);
    return reached;
  }

  #follow(template: string, { uses, signature }: TemplateDeclaration, isForeign: boolean): void {
    for (const name of isForeign && signature ? signature.uses : uses) this.add(template, name);
  }
}

/** The templates that these import, directly or not, whatever is used of them. */
export function importedFrom(templates: string[]): Set<string> {
  const found = new Set(templates);
  for (const template of found) for (const { from } of outlineOf(template).links) found.add(from);
  return found;
}
