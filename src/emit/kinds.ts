import type { StructureKind, VariableDeclarationKind } from "ts-morph";

/** ts-morph's enums by value, so that building structures does not load ts-morph. */
export const Kind = {
  Class: 2 as StructureKind.Class,
  Constructor: 5 as StructureKind.Constructor,
  ExportDeclaration: 11 as StructureKind.ExportDeclaration,
  Function: 13 as StructureKind.Function,
  GetAccessor: 15 as StructureKind.GetAccessor,
  ImportDeclaration: 16 as StructureKind.ImportDeclaration,
  Interface: 19 as StructureKind.Interface,
  Method: 26 as StructureKind.Method,
  Parameter: 30 as StructureKind.Parameter,
  PropertySignature: 33 as StructureKind.PropertySignature,
  SetAccessor: 34 as StructureKind.SetAccessor,
  TypeAlias: 38 as StructureKind.TypeAlias,
  VariableStatement: 41 as StructureKind.VariableStatement,
};

export const CONST = "const" as VariableDeclarationKind.Const;
