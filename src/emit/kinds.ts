import type { Scope, StructureKind, VariableDeclarationKind } from "ts-morph";

/** ts-morph's enums by value, so that building structures does not load ts-morph. */
export const Kind = {
  Class: 2 as StructureKind.Class,
  Constructor: 5 as StructureKind.Constructor,
  ConstructorOverload: 6 as StructureKind.ConstructorOverload,
  Enum: 8 as StructureKind.Enum,
  ExportDeclaration: 11 as StructureKind.ExportDeclaration,
  Function: 13 as StructureKind.Function,
  FunctionOverload: 14 as StructureKind.FunctionOverload,
  GetAccessor: 15 as StructureKind.GetAccessor,
  ImportDeclaration: 16 as StructureKind.ImportDeclaration,
  Interface: 19 as StructureKind.Interface,
  Method: 26 as StructureKind.Method,
  MethodOverload: 27 as StructureKind.MethodOverload,
  Module: 29 as StructureKind.Module,
  Parameter: 30 as StructureKind.Parameter,
  Property: 31 as StructureKind.Property,
  PropertySignature: 33 as StructureKind.PropertySignature,
  SetAccessor: 34 as StructureKind.SetAccessor,
  SourceFile: 36 as StructureKind.SourceFile,
  TypeAlias: 38 as StructureKind.TypeAlias,
  VariableStatement: 41 as StructureKind.VariableStatement,
};

export const CONST = "const" as VariableDeclarationKind.Const;
export const PRIVATE = "private" as Scope.Private;
export const PROTECTED = "protected" as Scope.Protected;
