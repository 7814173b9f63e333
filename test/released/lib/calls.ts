// Turns a release's declarations into a program that uses all of them, one use to a line. Each line ends in a comment
// with the name that it uses and, where that is known, the C name behind it.
import { ts } from "ts-morph";
import { Declarations, type Declared, hasModifier } from "./declarations.js";
import { identifierOf, isNominal, ReleasedTypes } from "./released-types.js";

export interface Interface {
  /** Where the `.d.ts` files are. */
  folder: string;
  /** The public modules, each with its public names, or `true` for all. */
  modules: Record<string, true | string[]>;
  /** `Class#member`s that only generated code uses. */
  internal?: string[];
  /** How the program imports a module. */
  specifierOf(module: string): string;
}

/** A constant's value is the header's business, but it must stay a literal type. */
const PRELUDE = [
  ...["number", "bigint", "string", "boolean"].map(
    (type) => `declare function ${type}Literal<T extends ${type}>(value: ${type} extends T ? never : T): void;`,
  ),
  "type Related<Old, New> = [Old] extends [New] ? true : [New] extends [Old] ? true : false;",
];

type Signature = ts.SignatureDeclarationBase;

/** One name, and how a program gets at it. */
interface Use {
  label: string;
  cName?: string;
  module: string;
  /** The expression. */
  path: string;
  /** For an instance member: the type of `self`, and the type parameters of its class. */
  self?: string;
  generics?: readonly ts.TypeParameterDeclaration[];
}

export function callsOf(released: Interface): string {
  return new CallWriter(released).text();
}

class CallWriter {
  readonly #released: Interface;
  readonly #declarations: Declarations;
  readonly #types: ReleasedTypes;
  readonly #lines: string[] = [];

  constructor(released: Interface) {
    this.#released = released;
    this.#declarations = new Declarations(released.folder);
    this.#types = new ReleasedTypes(this.#declarations);
  }

  text(): string {
    const exports = Object.entries(this.#released.modules).flatMap(([module, names]) =>
      this.#declarations
        .exportNames(module)
        .filter((name) => names === true || names.includes(name))
        .map((name) => {
          const declared = this.#declarations.exported(module, name) as Declared;
          return { declared, path: this.#types.exportOf(declared, module, name) };
        }),
    );
    for (const { declared, path } of exports) this.#export(declared, path);
    for (const declared of this.#types.reached) this.#define(declared);
    const imports = [...this.#types.modules].map((module) => {
      const name = identifierOf(module);
      return `import * as ${name} from "${this.#released.specifierOf(module)}"; // ${name}`;
    });
    return `${[...imports, ...PRELUDE, ...new Set(this.#lines)].join("\n")}\n`;
  }

  #add({ label, cName }: Pick<Use, "label" | "cName">, code: string): void {
    this.#lines.push(`${code} // ${label}${cName ? ` ${cName}` : ""}`);
  }

  #export(declared: Declared, path: string): void {
    const { module, name, nodes } = declared;
    for (const node of nodes) {
      const cName = module === "ffi" ? name.replace(/Async$|\$.*/, "") : cNameOf(node);
      const use: Use = { label: path, cName, module, path };
      if (ts.isFunctionDeclaration(node)) this.#call(use, node);
      else if (ts.isVariableDeclaration(node)) this.#value(use, node);
      else this.#type(use, declared, node as ts.InterfaceDeclaration);
      if (ts.isClassDeclaration(node)) this.#add(use, `${path}.prototype;`);
    }
  }

  /** Where a type is given or taken, the calls check it. Here it only has to be there, and to keep its keys. */
  #type(use: Use, declared: Declared, node: ts.InterfaceDeclaration): void {
    const [old, current] = [this.#types.nameOf(declared), use.path].map(
      (name) => name + argumentsOf(node.typeParameters),
    );
    const generics = this.#typeParameters(node.typeParameters, use);
    if (isNominal(declared)) this.#add(use, `${generics}(a: ${current}): ${old} => a;`);
    else if (generics) this.#add(use, `${generics}(a: ${current}) => a;`);
    else {
      this.#add(use, `true satisfies Related<${old}, ${current}>;`);
      if (ts.isInterfaceDeclaration(node)) this.#add(use, `(key: keyof ${old}): keyof ${current} => key;`);
    }
  }

  #define(declared: Declared): void {
    const { module, name, nodes } = declared;
    if (!isNominal(declared)) {
      for (const node of nodes.filter((each) => ts.isInterfaceDeclaration(each) || ts.isTypeAliasDeclaration(each))) {
        this.#add(
          { label: `${identifierOf(module)}.${name}` },
          this.#types.spell(node, module).replace(/^export /, ""),
        );
      }
      return;
    }
    const node = nodes.find(ts.isClassDeclaration) ?? (module === "ffi" && nodes.find(ts.isInterfaceDeclaration));
    if (!node) return;
    const path = this.#types.routeTo(declared);
    const instance = { module, self: path + argumentsOf(node.typeParameters), generics: node.typeParameters };
    for (const base of node.heritageClauses?.[0]?.token === ts.SyntaxKind.ExtendsKeyword
      ? node.heritageClauses[0].types
      : []) {
      this.#read({ ...instance, label: path, path: "self" }, base);
    }
    for (const member of node.members) {
      const key = member.name?.getText() ?? "constructor";
      const isHidden = [ts.SyntaxKind.PrivateKeyword, ts.SyntaxKind.ProtectedKeyword].some((kind) =>
        hasModifier(member, kind),
      );
      if (isHidden || key.startsWith("#") || this.#released.internal?.includes(`${name}#${key}`)) continue;
      const cName = cNameOf(member);
      if (ts.isConstructorDeclaration(member)) {
        this.#call(
          { module, cName, label: `${path}#constructor`, path: `new ${path}`, generics: node.typeParameters },
          member,
          instance.self,
        );
      } else if (hasModifier(member, ts.SyntaxKind.StaticKeyword)) {
        this.#member({ module, cName, label: `${path}.${key}`, path: access(path, key) }, member);
      } else this.#member({ ...instance, cName, label: `${path}#${key}`, path: access("self", key) }, member);
    }
  }

  #member(use: Use, member: ts.ClassElement | ts.TypeElement): void {
    if (ts.isMethodDeclaration(member) || ts.isMethodSignature(member)) this.#call(use, member);
    else if (ts.isGetAccessor(member)) this.#read(use, member.type as ts.TypeNode);
    else if (ts.isSetAccessor(member)) this.#write(use, member.parameters[0]?.type as ts.TypeNode);
    else if (ts.isPropertyDeclaration(member) || ts.isPropertySignature(member)) {
      this.#value(use, member);
      if (member.type && !hasModifier(member, ts.SyntaxKind.ReadonlyKeyword)) this.#write(use, member.type);
    } else throw new Error(`cannot read ${use.label}`);
  }

  #value(use: Use, node: ts.VariableDeclaration | ts.PropertyDeclaration | ts.PropertySignature): void {
    const { type } = node;
    const literal = type
      ? ts.isLiteralTypeNode(type) && type.getText() !== "null" && type.literal
      : (node as ts.VariableDeclaration).initializer;
    if (literal) {
      this.#add(use, `${this.#head(use, [])} => ${primitiveOf(literal.getText())}Literal(${use.path});`);
    } else if (type && ts.isTypeLiteralNode(type) && ts.isVariableDeclaration(node)) {
      for (const member of type.members) {
        const key = member.name?.getText() ?? "";
        this.#member({ ...use, cName: undefined, label: `${use.label}.${key}`, path: access(use.path, key) }, member);
      }
    } else this.#read(use, type as ts.TypeNode, "questionToken" in node && node.questionToken ? " | undefined" : "");
  }

  #read(use: Use, type: ts.Node, orElse = ""): void {
    this.#add(use, `${this.#head(use, [])}: ${this.#spell(type, use)}${orElse} => ${use.path};`);
  }

  #write(use: Use, type: ts.TypeNode): void {
    this.#add(use, `${this.#head(use, [`a: ${this.#spell(type, use)}`])} => { ${use.path} = a; };`);
  }

  /** Once with each number of arguments that the signature takes. */
  #call(use: Use, { parameters, type, typeParameters }: Signature, made?: string): void {
    let result = made ?? (type && type.kind !== ts.SyntaxKind.VoidKeyword ? this.#spell(type, use) : "unknown");
    // What only hands its argument back, as `defineConfig` does, may give as much more as it takes.
    const handsBack = parameters.some((each) => each.type?.getText() === type?.getText());
    if (handsBack) result = this.#types.withLaterInterfaces(result);
    const generic = { ...use, generics: [...(use.generics ?? []), ...(typeParameters ?? [])] };
    const required = parameters.filter((each) => !mayBeLeftOut(each)).length;
    for (let count = required; count <= parameters.length; count++) {
      const given = parameters.slice(0, count);
      const args = given.map(({ dotDotDotToken }, index) => `${dotDotDotToken ? "..." : ""}a${index}`);
      const params = given.map(
        (each, index) =>
          `${args[index]}${each.questionToken ? "?" : ""}: ${this.#spell(each.type as ts.TypeNode, use)}`,
      );
      const call = `${use.path}${argumentsOf(typeParameters)}(${args.join(", ")})`;
      this.#add(use, `${this.#head(generic, params)}: ${result} => ${call};`);
    }
  }

  #head(use: Use, params: string[]): string {
    const all = use.self ? [`self: ${use.self}`, ...params] : params;
    return `${this.#typeParameters(use.generics, use)}(${all.join(", ")})`;
  }

  #typeParameters(all: readonly ts.TypeParameterDeclaration[] | undefined, use: Use): string {
    return all?.length ? `<${all.map((each) => this.#spell(each, use)).join(", ")}>` : "";
  }

  #spell(node: ts.Node, { module, self }: Use): string {
    return this.#types.spell(node, module, self);
  }
}

function mayBeLeftOut({ questionToken, dotDotDotToken, type }: ts.ParameterDeclaration): boolean {
  return Boolean(questionToken || (dotDotDotToken && type && !ts.isTupleTypeNode(type)));
}

function argumentsOf(all: readonly ts.TypeParameterDeclaration[] | undefined): string {
  return all?.length ? `<${all.map(({ name }) => name.text).join(", ")}>` : "";
}

function access(object: string, key: string): string {
  return key.startsWith("[") ? object + key : /^["\d]/.test(key) ? `${object}[${key}]` : `${object}.${key}`;
}

function primitiveOf(literal: string): string {
  if (/^["`]/.test(literal)) return "string";
  return /^(true|false)$/.test(literal) ? "boolean" : literal.endsWith("n") ? "bigint" : "number";
}

function cNameOf(node: ts.Node): string | undefined {
  return /Calls `(\w+)`/.exec(node.getFullText().slice(0, node.getLeadingTriviaWidth()))?.[1];
}
