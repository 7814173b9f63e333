// The check of a release fails for what breaks a program, and for nothing else.
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { project } from "../support/index.js";
import { callsOf } from "./lib/calls.js";
import { breaksIn } from "./lib/check.js";

const fn = (signature: string) => `export declare function it${signature};`;
const member = (text: string) => `export declare class it { #private; ${text} }`;
const taking = (type: string) => `${type} export declare function it(value: Thing): void;`;

type Row = [what: string, released: string, later: string, broken?: string];

const HARMLESS: Row[] = [
  ["an overload", fn("(a: string): number"), fn("(a: number): string") + fn("(a: string): number")],
  ["an optional parameter", fn("(a: string): void"), fn("(a: string, b?: number): void")],
  ["a wider parameter", member("run(a: string): void;"), member("run(a: string | null): void;")],
  ["a narrower result", fn("(): string | null"), fn("(): string")],
  ["a result where there was none", fn("(): void"), fn("(): number")],
  ["a new member", member("copy(other: it): it;"), member("copy(other: it): it; size(): number;")],
  ["a new option", taking("export interface Thing { a?: 1 }"), taking("export interface Thing { a?: 1; b?: 2 }")],
  [
    "a wider option that is handed back",
    ...["1", "1 | 2"].map((type) => `export interface Thing { a: ${type} } ${fn("(a: Thing): Thing")}`),
  ] as Row,
  ["a constant's new value", "export declare const it = 1;", "export declare const it = 2;"],
];

const BREAKING: Row[] = [
  ["a removed name", fn("(): void"), "export {};", "it"],
  ["a changed result", fn("(): number"), fn("(): bigint"), "it"],
  ["a result that may be null", member("get(): string;"), member("get(): string | null;"), "it#get"],
  [
    "a narrower parameter of a method",
    member("run(a: string | null): void;"),
    member("run(a: string): void;"),
    "it#run",
  ],
  ["a hidden parameter", fn("(a: string, b: number): void"), fn("(a: string): void"), "it"],
  ["a parameter that is now required", fn("(a?: number): void"), fn("(a: number | undefined): void"), "it"],
  [
    "a lost overload",
    member("constructor(a: string); constructor(a: number);"),
    member("constructor(a: string);"),
    "it#constructor",
  ],
  ["a static that became a method", member("static make(): it;"), member("make(): it;"), "it.make"],
  ["a field that became read-only", member("get a(): 1; set a(value: 1);"), member("get a(): 1;"), "it#a"],
  ["a narrower alias", taking("export type Thing = string | null;"), taking("export type Thing = string;"), "it"],
  [
    "a removed option",
    taking("export interface Thing { a?: 1; b?: 2 }"),
    taking("export interface Thing { a?: 1 }"),
    "Thing",
  ],
  ["a callback's changed argument", fn("(f: (a: string) => void): void"), fn("(f: (a: number) => void): void"), "it"],
  ["a removed enum member", "export declare const it: { readonly A: 0 };", "export declare const it: {};", "it.A"],
  ["a constant of another type", "export declare const it = 1;", "export declare const it = 1n;", "it"],
];

const ROWS = [...HARMLESS, ...BREAKING];
let broken: string[];

beforeAll(() => {
  const cwd = project(
    Object.fromEntries(
      ROWS.flatMap(([, released, later], index) => [
        [`released/m${index}.d.ts`, released],
        [`m${index}.d.ts`, later],
      ]),
    ),
  );
  const modules = Object.fromEntries(ROWS.map((_, index) => [`m${index}`, true as const]));
  const calls = callsOf({ folder: join(cwd, "released"), modules, specifierOf: (module) => `./${module}.js` });
  broken = [...new Set(breaksIn(cwd, { "calls.ts": calls }).map(({ name }) => name))];
});

const brokenBy = (row: Row) => broken.flatMap((name) => name.split(`m${ROWS.indexOf(row)}.`)[1] ?? []);

for (const row of HARMLESS) test(`${row[0]} passes`, () => expect(brokenBy(row)).toEqual([]));
for (const row of BREAKING) test(`${row[0]} fails`, () => expect(brokenBy(row)).toEqual([row[3]]));
