// Merges a variable: a constant, an enum's object, a record's layout, or the holder of a bound function.
import type * as Morph from "ts-morph";
import { mergeExpression } from "./code.js";
import { braced, commentOf, type Node, textBetween, ts, withNote } from "./syntax.js";
import { unite, uniteTexts } from "./types.js";
import { agree, first, type Merge, mapVariants, matchUp, targetsOf, type Variants } from "./variants.js";

type Declaration = Morph.ts.VariableDeclaration;

export function declarationOf(statement: Morph.ts.VariableStatement): Declaration {
  return statement.declarationList.declarations[0] as Declaration;
}

/** `name` is the one that it is exported by, if it is. */
export function mergeVariable(
  variants: Variants<Morph.ts.VariableStatement>,
  name: string | undefined,
  merge: Merge,
): string {
  const statement = first(variants);
  const declarations = mapVariants(variants, declarationOf);
  const having = targetsOf(variants);
  const comment = withNote(commentOf(statement), name && merge.note(having), "");
  const start = `${comment}${textBetween(statement, statement.getStart(), first(declarations).name.end)}`;
  const values = mapVariants(declarations, ({ initializer }) => initializer as Node);
  const types = declarations.flatMap(({ value }) => value.type ?? []);
  if (types.length > 0 && !agree(declarations, ({ type }) => type?.getText())) merge.isLoose = true;
  if (!first(values)) return `${start}: ${unite(types)};`;

  if (values.some(({ value }) => membersOf(value))) {
    return `${start} = ${mergeEnum(values, name ?? "", merge)} as const;`;
  }
  const value = mergeExpression(values, merge);
  // Another name for something is there wherever that is, and a function is on every target, if only to refuse.
  const isAlias = types[0]?.getText() === `typeof ${value}`;
  const initializer = name === undefined || isAlias ? value : merge.orAbsent(name, having, value);
  if (name === undefined && types.length === 0) return `${start} = ${initializer};`;
  const type =
    types.length === variants.length
      ? unite(types)
      : uniteTexts(declarations.map(({ value }) => value.type?.getText() ?? literalType(value.initializer as Node)));
  return `${start}: ${type} = ${initializer};`;
}

/** The members of `{ ... } as const`. */
function membersOf(node: Node): Morph.ts.PropertyAssignment[] | undefined {
  const isEnum = ts.isAsExpression(node) && ts.isObjectLiteralExpression(node.expression);
  return isEnum ? node.expression.properties.filter(ts.isPropertyAssignment) : undefined;
}

function mergeEnum(variants: Variants<Node>, name: string, merge: Merge): string {
  const lists = mapVariants(variants, (each) => membersOf(each) ?? []);
  const members = matchUp(lists, (member) => member.name.getText()).map((alike) => {
    const member = first(alike)[0] as Morph.ts.PropertyAssignment;
    const values = mapVariants(alike, ([each]) => each?.initializer as Node);
    const having = targetsOf(alike);
    const key = member.name.getText();
    const comment = withNote(commentOf(member), merge.note(having, targetsOf(variants)), "  ");
    const chosen = merge.orAbsent(`${name}.${key}`, having, mergeExpression(values, merge));
    const type = uniteTexts(values.map(({ value }) => literalType(value)));
    return `${comment}${key}: ${chosen === type ? chosen : `(${chosen}) as ${type}`},`;
  });
  return braced(members, "");
}

/** The type of a constant that is declared with none: a literal, or a cast. */
function literalType(value: Node): string {
  return (ts.isAsExpression(value) ? value.type : value).getText();
}
