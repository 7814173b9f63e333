// The parts of the interface that have no types, as sorted lines. A later version must still give every line.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { toJSONSchema } from "zod/mini";
import { output, project } from "../../support/project.js";

/** Gives every field of `inspect --json` a value. */
const HEADER = `#include <stdarg.h>
typedef struct box box;
typedef struct { int used; unsigned flag : 1; char *data; } buffer;
box *box_new(void);
box *box_ref(box *b);
void box_unref(box *b);
int box_open(const char *_Nullable, box **out);
box *_Nullable box_find(box *_Nonnull b, ...);
#define box_first(b) box_find(b, 0)
int box_size(box *b, int unit);
#define box_bytes(b) box_size(b, 1)
void buffer_init(buffer *b);
void buffer_clear(buffer *b);
void box_vprint(const char *format, va_list args);
`;

interface Schema {
  type?: string;
  const?: unknown;
  enum?: unknown[];
  anyOf?: Schema[];
  items?: Schema;
  properties?: Record<string, Schema>;
  additionalProperties?: Schema | false;
}

/** `checkout` is a built copy of this repository. */
export async function surfaceOf(checkout: string): Promise<string[]> {
  const cwd = project({ "box.h": HEADER });
  const command = (...args: string[]) => output(process.execPath, [join(checkout, "dist/bin.cjs"), ...args], { cwd });
  const { bindingSchema } = await import(/* @vite-ignore */ join(checkout, "src/config/schema.ts"));
  const { bin, exports } = JSON.parse(readFileSync(join(checkout, "package.json"), "utf8"));
  const help = command("--help");
  const commands = Array.from(help.matchAll(/^ {2}(\w+) \[options\]/gm), ([, name]) => name);
  const report = JSON.parse(command("inspect", "box.h", "--json"));
  const lines = [
    ...Object.keys(bin).map((name) => `bin ${name}`),
    ...Object.entries(exports).flatMap(([path, ways]) =>
      (typeof ways === "string" ? ["file"] : Object.keys(ways)).map((way) => `export ${path} ${way}`),
    ),
    ...flagsIn(help).map((flag) => `flag ${flag}`),
    ...commands.flatMap((name) => flagsIn(command(name, "--help")).map((flag) => `flag of ${name} ${flag}`)),
    ...valuesIn(toJSONSchema(bindingSchema) as Schema, "config "),
    ...fieldsIn(report, `inspect --json version ${report.version} `),
  ];
  return [...new Set(lines)].sort();
}

function flagsIn(help: string): string[] {
  return [...help.matchAll(/^ {2}(-\w\b)?(?:, )?(--[\w-]+)?( <)?/gm)].flatMap(([, short, long, argument]) =>
    [short, long].filter(Boolean).map((flag) => `${flag}${argument ? " <value>" : ""}`),
  );
}

function valuesIn(schema: Schema, path: string): string[] {
  if (schema.anyOf) return schema.anyOf.flatMap((each) => valuesIn(each, path));
  if (schema.items) return valuesIn(schema.items, `${path}[]`);
  if (schema.additionalProperties) return valuesIn(schema.additionalProperties, `${path}.*`);
  if (schema.properties)
    return Object.entries(schema.properties).flatMap(([key, each]) => valuesIn(each, `${path}.${key}`));
  const values = schema.enum ?? ("const" in schema ? [schema.const] : schema.type === "boolean" ? [true, false] : []);
  return values.length > 0 ? values.map((value) => `${path} = ${JSON.stringify(value)}`) : [`${path}: ${schema.type}`];
}

function fieldsIn(value: unknown, path: string): string[] {
  if (Array.isArray(value)) return value.flatMap((each) => fieldsIn(each, `${path}[]`));
  if (value === null || typeof value !== "object") return [`${path}: ${value === null ? "null" : typeof value}`];
  return Object.entries(value).flatMap(([key, each]) => fieldsIn(each, `${path}.${key}`));
}
