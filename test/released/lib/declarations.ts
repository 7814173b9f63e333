// Reads a folder of `.d.ts` files, and follows names through their imports and exports.
import { readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { ts } from "ts-morph";

/** Everything that one module declares under one name. A module is a path without its extension. */
export interface Declared {
  module: string;
  name: string;
  nodes: ts.Node[];
}

/** `name` is `*` for a whole module. A module outside the folder is a package. */
interface Link {
  module: string;
  name: string;
  isPackage?: boolean;
}

interface Scope {
  declared: Map<string, Declared>;
  imports: Map<string, Link>;
  exports: Map<string, Link | { local: string }>;
}

export class Declarations {
  readonly #scopes = new Map<string, Scope>();
  readonly #folder: string;

  constructor(folder: string) {
    this.#folder = folder;
  }

  exportNames(module: string): string[] {
    return [...this.#scopeOf(module).exports.keys()];
  }

  exported(module: string, name: string): Declared | Link | undefined {
    const link = this.#scopeOf(module).exports.get(name);
    return link && ("local" in link ? this.named(module, link.local) : this.#follow(link));
  }

  /** What a name means inside a module. Undefined for a global or a type parameter. */
  named(module: string, name: string): Declared | Link | undefined {
    const { declared, imports } = this.#scopeOf(module);
    const link = imports.get(name);
    return declared.get(name) ?? (link && this.#follow(link));
  }

  #follow(link: Link): Declared | Link | undefined {
    return link.isPackage || link.name === "*" ? link : this.exported(link.module, link.name);
  }

  #scopeOf(module: string): Scope {
    const scope =
      this.#scopes.get(module) ?? readScope(module, readFileSync(join(this.#folder, `${module}.d.ts`), "utf8"));
    this.#scopes.set(module, scope);
    return scope;
  }
}

export function hasModifier(node: ts.Node, kind: ts.SyntaxKind): boolean {
  return ts.canHaveModifiers(node) && (ts.getModifiers(node) ?? []).some((modifier) => modifier.kind === kind);
}

function readScope(module: string, text: string): Scope {
  const scope: Scope = { declared: new Map(), imports: new Map(), exports: new Map() };
  const linkTo = (specifier: ts.Expression, name: string): Link => {
    const path = (specifier as ts.StringLiteral).text;
    if (!path.startsWith(".")) return { module: path, name, isPackage: true };
    return { module: posix.join(posix.dirname(module), path).replace(/\.js$/, ""), name };
  };
  for (const statement of ts.createSourceFile(module, text, ts.ScriptTarget.Latest, true).statements) {
    if (ts.isImportDeclaration(statement)) {
      const bindings = statement.importClause?.namedBindings;
      if (bindings && ts.isNamespaceImport(bindings)) {
        scope.imports.set(bindings.name.text, linkTo(statement.moduleSpecifier, "*"));
      }
      for (const { name, propertyName = name } of bindings && ts.isNamedImports(bindings) ? bindings.elements : []) {
        scope.imports.set(name.text, linkTo(statement.moduleSpecifier, propertyName.text));
      }
    } else if (ts.isExportDeclaration(statement)) {
      const { exportClause, moduleSpecifier } = statement;
      if (!exportClause || !ts.isNamedExports(exportClause))
        throw new Error(`${module}: cannot read ${statement.getText()}`);
      for (const { name, propertyName = name } of exportClause.elements) {
        const source = propertyName.text;
        scope.exports.set(name.text, moduleSpecifier ? linkTo(moduleSpecifier, source) : { local: source });
      }
    } else {
      for (const node of ts.isVariableStatement(statement) ? statement.declarationList.declarations : [statement]) {
        const name = (node as ts.NamedDeclaration).name?.getText();
        if (name === undefined) throw new Error(`${module}: cannot read ${statement.getText()}`);
        scope.declared.set(name, { module, name, nodes: [...(scope.declared.get(name)?.nodes ?? []), node] });
        const exportedAs = hasModifier(statement, ts.SyntaxKind.DefaultKeyword) ? "default" : name;
        if (hasModifier(statement, ts.SyntaxKind.ExportKeyword)) scope.exports.set(exportedAs, { local: name });
      }
    }
  }
  return scope;
}
