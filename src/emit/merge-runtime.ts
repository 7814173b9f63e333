// Node takes 0.4 ms for each module that it imports, however small, so `--format js` has its run time in one.
import { MARKER_LINE } from "./marker.js";

const MERGED = "all.js";
const FROM_SIBLING = /^(import|export) \{([^}]*)\} from "\.\/([\w-]+)\.js";\n/gm;
const RUN_FROM_RUNTIME =
  /^(import|export) \{[^}]*\} from "\.\/runtime\/[\w-]+\.js";\n(?:\1 \{[^}]*\} from "\.\/runtime\/[\w-]+\.js";\n)*/gm;
const EXPORTED = /^export (?:async )?(?:function\*?|const|let|class) ([\w$]+)/gm;

/**
 * `modules` has the JavaScript of templates, by name. Gives the files of the `runtime` folder: all the code in one, and
 * for each template one that passes its exports on. No two templates declare the same name.
 */
export function mergeRuntime(modules: ReadonlyMap<string, string>): Map<string, string> {
  const files = new Map<string, string>();
  const parts: string[] = [];
  const add = (name: string): void => {
    const code = modules.get(name);
    if (code === undefined || files.has(`${name}.js`)) return;
    const links = [...code.matchAll(FROM_SIBLING)];
    const passedOn = links.flatMap(([, keyword, names = ""]) => (keyword === "export" ? names.trim() : []));
    const names = [...Array.from(code.matchAll(EXPORTED), ([, exported]) => exported), ...passedOn];
    files.set(`${name}.js`, `${MARKER_LINE}\nexport { ${names.join(", ")} } from "./${MERGED}";\n`);
    // In the order that they would have run in as modules.
    for (const [, , , dependency = ""] of links) add(dependency);
    const body = code.replace(`${MARKER_LINE}\n`, "").replace(FROM_SIBLING, "").replace("export {};\n", "").trim();
    if (body !== "") parts.push(`// ---- ${name} ----\n${body}\n`);
  };
  for (const name of modules.keys()) add(name);
  return files.set(MERGED, `${MARKER_LINE}\n${parts.join("\n")}`);
}

/** Turns each run of imports, or of exports, from the run time into one statement with a line for each template. */
export function importingMergedRuntime(code: string): string {
  return code.replace(RUN_FROM_RUNTIME, (run, keyword) => {
    const lines = Array.from(run.matchAll(/\{([^}]*)\}/g), ([, names = ""]) => names.trim()).filter(Boolean);
    return `${keyword} {\n${lines.map((names) => `  ${names},\n`).join("")}} from "./runtime/${MERGED}";\n`;
  });
}
