// Spells a release's types for a program that is checked against a later version. A class or a branded type is whatever
// the later version exports under its name. Any other type keeps its released definition, so narrowing it shows.
import { ts } from "ts-morph";
import type { Declarations, Declared } from "./declarations.js";

/** What is inside these is no part of the interface. */
const BRANDS = new Set(["Pointer", "View", "FunctionPointer"]);

const printer = ts.createPrinter({ removeComments: true });

export function isNominal({ module, name, nodes }: Declared): boolean {
  const isView = (node: ts.Node) =>
    ts.isInterfaceDeclaration(node) && node.heritageClauses?.[0]?.types[0]?.expression.getText() === "View";
  return nodes.some(ts.isClassDeclaration) || nodes.some(isView) || (module.startsWith("runtime/") && BRANDS.has(name));
}

export class ReleasedTypes {
  /** The modules that the program imports. */
  readonly modules = new Set<string>();
  /** Every type spelled so far. It grows while it is read. */
  readonly reached = new Set<Declared>();
  readonly #routes = new Map<Declared, string>();
  readonly #declarations: Declarations;

  constructor(declarations: Declarations) {
    this.#declarations = declarations;
  }

  /** The expression for an export. The first that is asked for is how types refer to its declaration. */
  exportOf(declared: Declared, module: string, name: string): string {
    this.modules.add(module);
    const route = `${identifierOf(module)}.${name}`;
    if (!this.#routes.has(declared)) this.#routes.set(declared, route);
    return route;
  }

  routeTo(declared: Declared): string {
    return this.#routes.get(declared) ?? this.exportOf(declared, declared.module, declared.name);
  }

  nameOf(declared: Declared): string {
    this.reached.add(declared);
    return isNominal(declared) ? this.routeTo(declared) : `${identifierOf(declared.module)}$${declared.name}`;
  }

  /** A node of `module`, on one line. `self` stands for the type `this`. */
  spell(node: ts.Node, module: string, self?: string): string {
    const { factory } = ts;
    const visit = (each: ts.Node): ts.Node => {
      if (self && each.kind === ts.SyntaxKind.ThisType) return factory.createTypeReferenceNode(self);
      const renamed = this.#rename(each, module);
      return renamed ? factory.createIdentifier(renamed) : ts.visitEachChild(each, visit, undefined);
    };
    return printer.printNode(ts.EmitHint.Unspecified, visit(node), node.getSourceFile()).replace(/\n\s*/g, " ");
  }

  /** A spelled type, with each exported interface in it as the later version defines it. */
  withLaterInterfaces(spelled: string): string {
    return spelled.replace(/\w+\$[\w$]+/g, (name) => {
      const declared = [...this.reached].find((each) => this.nameOf(each) === name);
      return (declared?.nodes.some(ts.isInterfaceDeclaration) && this.#routes.get(declared)) || name;
    });
  }

  #rename(node: ts.Node, module: string): string | undefined {
    const { parent } = node;
    const isType =
      (ts.isTypeReferenceNode(parent) && parent.typeName === node) ||
      (ts.isExpressionWithTypeArguments(parent) && parent.expression === node) ||
      ((ts.isInterfaceDeclaration(parent) || ts.isTypeAliasDeclaration(parent)) && parent.name === node);
    if (!isType && !(ts.isTypeQueryNode(parent) && parent.exprName === node)) return undefined;
    const [first = "", second = ""] = node.getText().split(".");
    let found = this.#declarations.named(module, first);
    if (found?.name === "*") found = this.#declarations.exported(found.module, second);
    if (!found) return undefined;
    if (!("nodes" in found)) return `import("${found.module}").${found.name}`;
    return isType ? this.nameOf(found) : this.routeTo(found);
  }
}

export function identifierOf(module: string): string {
  return module.replace(/\W/g, "_");
}
