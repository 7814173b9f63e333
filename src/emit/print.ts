// Lays a module out: the space between its statements and members, and where long parameter lists break.
import type {
  ClassDeclarationStructure,
  ParameterDeclarationStructure,
  StatementStructures,
  Structures,
} from "ts-morph";
import { amended } from "../amended.js";
import { Kind } from "./kinds.js";
import { MARKER_LINE } from "./marker.js";
import { printShape } from "./stencil.js";

const MARGIN = "  ";
const MAX_PARAMETERS_WIDTH = 90;

export function printModule(statements: (StatementStructures | string)[]): string {
  return layOut(statements.map((each) => (typeof each === "string" ? each.trim() : printStatement(each))));
}

export function layOut(statements: string[]): string {
  const parts = [MARKER_LINE];
  let wasTall = false;
  let wasImport = true;
  for (const text of statements) {
    const isImport: boolean = wasImport && (text.startsWith("import ") || text.startsWith("//"));
    const isTall = text.includes("\n");
    const belongsAbove = text.startsWith("let ");
    if (!belongsAbove && (isTall || wasTall || wasImport !== isImport)) parts.push("");
    parts.push(text);
    wasTall = isTall || belongsAbove;
    wasImport = isImport;
  }
  parts.push("");
  return parts.join("\n");
}

/** A structure that is printed at once need not be kept, which spares the garbage collector copying thousands. */
export function printStatement(statement: StatementStructures): string {
  if (statement.kind === Kind.Function) return printCallable(statement, Kind.Function, "");
  if (statement.kind === Kind.Class) {
    const { ctors, getAccessors, setAccessors, methods, ...shell } = statement;
    return withMembers(shell, printMembers(statement).join("\n\n"));
  }
  if (statement.kind !== Kind.Interface) return printShape(statement);
  const { properties = [], ...shell } = statement;
  return withMembers(
    shell,
    properties.map((each) => printShape({ kind: Kind.PropertySignature, ...each }, MARGIN)).join("\n"),
  );
}

function withMembers(shell: Structures, members: string): string {
  const empty = printShape(shell);
  return members === "" ? empty : `${empty.slice(0, -1)}${members}\n}`;
}

function printMembers({
  ctors = [],
  getAccessors = [],
  setAccessors = [],
  methods = [],
}: ClassDeclarationStructure): string[] {
  const setters = new Map(setAccessors.map((each) => [each.name, each]));
  return [
    ...ctors.map((each) => printCallable(each, Kind.Constructor, MARGIN)),
    ...getAccessors.flatMap((each) => {
      const setter = setters.get(each.name);
      const getter = printCallable(each, Kind.GetAccessor, MARGIN);
      return setter ? [getter, printCallable(setter, Kind.SetAccessor, MARGIN)] : [getter];
    }),
    ...methods.map((each) => printCallable(each, Kind.Method, MARGIN)),
  ];
}

interface Callable {
  parameters?: Omit<ParameterDeclarationStructure, "kind">[] | undefined;
  statements?: unknown;
  overloads?: Callable[] | undefined;
}

/** Its parameters and its statements each become one text, so that their number makes no new shape. */
function printCallable(callable: Callable, kind: Structures["kind"], margin: string): string {
  const { parameters = [], statements } = callable;
  const body = Array.isArray(statements) && statements.length > 1 ? [statements.join("\n")] : statements;
  const shape = Object.assign({ kind }, callable);
  shape.parameters = [{ name: printParameters(parameters) }];
  shape.statements = body;
  shape.overloads &&= shape.overloads.map((each) =>
    amended(each, { parameters: [{ name: printParameters(each.parameters ?? []) }] }),
  );
  return printShape(shape as Structures, margin);
}

function printParameters(parameters: Omit<ParameterDeclarationStructure, "kind">[]): string {
  const each = parameters.map(printParameter);
  const width = each.reduce((sum, text) => sum + text.length + 2, -2);
  if (width <= MAX_PARAMETERS_WIDTH) return each.join(", ");
  return `\n${MARGIN}${each.join(`,\n${MARGIN}`)}${parameters.at(-1)?.isRestParameter ? "" : ","}\n`;
}

/** Nearly all are a name and a type, which is not worth a stencil. */
function printParameter(parameter: Omit<ParameterDeclarationStructure, "kind">): string {
  const { name, type, initializer, isRestParameter, hasQuestionToken } = parameter;
  const isPlain = type !== undefined && initializer === undefined && !isRestParameter && !hasQuestionToken;
  return isPlain
    ? `${name}: ${type}`
    : printShape({ kind: Kind.Parameter, name, type, initializer, isRestParameter, hasQuestionToken });
}
