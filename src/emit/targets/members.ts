// Merges a class or an interface, member by member.
import type * as Morph from "ts-morph";
import { type Callable, mergeCallable } from "./callables.js";
import { braced, commentOf, hasModifier, type Node, textBetween, ts, withNote } from "./syntax.js";
import { unite } from "./types.js";
import { agree, first, type Merge, mapVariants, matchUp, targetsOf, type Variants } from "./variants.js";

type Owner = Morph.ts.ClassDeclaration | Morph.ts.InterfaceDeclaration;
type Member = Morph.ts.ClassElement | Morph.ts.TypeElement;

const nameOf = (member: Member): string => member.name?.getText() ?? "constructor";

export function mergeClass(variants: Variants<Morph.ts.ClassDeclaration>, merge: Merge): string {
  const owner = first(variants).name?.text;
  const keyOf = (member: Member): string =>
    `${hasModifier(member, ts.SyntaxKind.StaticKeyword)} ${ts.isSetAccessor(member)} ${nameOf(member)}`;
  const lists = mapVariants(variants, ({ members }) => [...members] as (Member & Callable)[]);
  const members = matchUp(lists, keyOf).map((alike) => {
    const member = first(alike)[0] as Member & Callable;
    const name = member.name ? `${owner}.${nameOf(member)}` : `new ${owner}()`;
    const kinds = mapVariants(alike, ([each]) => (each && ts.isAccessor(each) ? "a field" : "a method"));
    if (!agree(kinds, String)) throw merge.conflict(name, kinds);
    // What overrides a member of the base class is there on every target, and only faster.
    const isInherited = hasModifier(member, ts.SyntaxKind.OverrideKeyword);
    return mergeCallable(alike, { name: isInherited ? undefined : name, among: targetsOf(variants) }, merge);
  });
  return `${heading(variants, merge)}${braced(members, "", "\n\n")}`;
}

export function mergeInterface(variants: Variants<Morph.ts.InterfaceDeclaration>, merge: Merge): string {
  const lists = mapVariants(variants, ({ members }) => [...members]);
  const members = matchUp(lists, nameOf).flatMap((alike) => {
    const note = merge.note(targetsOf(alike), targetsOf(variants));
    const comment = withNote(commentOf(first(alike)[0] as Node), note, "  ");
    const textsOf = (declared: Member[]): string[] => declared.map((each) => each.getText());
    const isShared = agree(alike, (declared) => textsOf(declared).join());
    if (!isShared) merge.isLoose = true;
    const [line, ...further] = isShared ? textsOf(first(alike)) : unitedField(alike.flatMap(({ value }) => value));
    return [`${comment}${line}`, ...further];
  });
  return `${heading(variants, merge)}${braced(members, "")}`;
}

function unitedField(members: Member[]): string[] {
  const name = nameOf(members[0] as Member);
  const typeOf = (member: Member): Morph.ts.TypeNode =>
    (ts.isSetAccessor(member) ? member.parameters[0] : (member as Morph.ts.PropertySignature))
      ?.type as Morph.ts.TypeNode;
  const read = unite(members.filter((each) => !ts.isSetAccessor(each)).map(typeOf));
  if (members.every(ts.isPropertySignature)) return [`${name}${members[0]?.questionToken ? "?" : ""}: ${read};`];
  const written = unite(members.filter((each) => !ts.isGetAccessor(each)).map(typeOf));
  return [`get ${name}(): ${read};`, `set ${name}(value: ${written});`];
}

/** All that stands before the opening brace. */
function heading(variants: Variants<Owner>, merge: Merge): string {
  const owner = first(variants);
  const comment = withNote(commentOf(owner), merge.note(targetsOf(variants)), "");
  const text = (start: number, end: number): string => textBetween(owner, start, end);
  const brands = variants.flatMap(({ value }) => value.heritageClauses?.[0]?.types[0]?.typeArguments?.[0] ?? []);
  const [brand] = brands;
  const end = owner.members.pos - 1;
  if (!brand) return comment + text(owner.getStart(), end);
  if (unite(brands) !== brand.getText()) merge.isLoose = true;
  return comment + text(owner.getStart(), brand.getStart()) + unite(brands) + text(brand.end, end);
}
