// The templates, with what each statement declares and uses. scripts/lib/outline-templates.mjs finds that at build time.
import { readFileSync } from "node:fs";
import { crc32 } from "node:zlib";
import { packagePath } from "../../package/path.js";

export interface Range {
  start: number;
  end: number;
}

export interface Outline {
  checksum: number;
  /** Where the comments that open the file end. */
  headEnd: number;
  links: TemplateLink[];
  declarations: TemplateDeclaration[];
}

/** An import or a re-export from another template. */
export interface TemplateLink extends Range {
  keyword: "import" | "export";
  from: string;
  names: { name: string; original?: string; isType: boolean }[];
}

/** Any other statement, with the comments and the empty line before it. One that declares nothing has an effect. */
export interface TemplateDeclaration extends Range {
  declares: string[];
  /** Names that the same template declares or imports. */
  uses: string[];
  /** For an exported function, the part before its body. */
  signature?: Range & { uses: string[] };
}

let outlines: Record<string, Outline> | undefined;

export function outlineOf(template: string): Outline {
  outlines ??= JSON.parse(readFileSync(packagePath("dist", "templates.json"), "utf8")) as Record<string, Outline>;
  return outlines[template] ?? outdated(template);
}

export function templateText(template: string): string {
  const text = readFileSync(packagePath("templates", `${template}.ts`), "utf8").replaceAll("\r\n", "\n");
  return crc32(text) === outlineOf(template).checksum ? text : outdated(template);
}

function outdated(template: string): never {
  throw new Error(`templates/${template}.ts is not as it was when gen-facade was built: run \`npm run build\``);
}
