import { memoizeText } from "../memoize.js";

/** A C comment taken apart. The texts are Markdown, and hold no Doxygen or gtk-doc commands. */
export interface ParsedDoc {
  summary: string;
  /** By the parameter's C name. */
  params: Map<string, string>;
  /** From `@param[in,out]` and `(out)`. */
  directions: Map<string, "in" | "out" | "inout">;
  returns?: string;
  deprecated?: string;
}

const GTK_TITLE = /^(?!Returns?:|Deprecated:)\w+:(\n|$)/;
const MAY_BE_COMMAND = /^(?:[@\\]|Return|Deprecated:)/;
const PARAM =
  /^[@\\]param\s*(?:\[([a-z, ]+)\])?\s*(?:\[([a-z, ]+)\]\s*)?\**([\w.]+(?:,\w+)*)\s*(?:\[([a-z, ]+)\])?[\s:-]*(.*)/;
const GTK_PARAM = /^@(\w+):\s*(.*)/;
const RETURNS = /^(?:[@\\](?:returns?|result)\b:?|Returns?(?: value)?:)\s*(.*)/;
const RETVAL = /^[@\\]retval\s+(.*)/;
const DEPRECATED = /^(?:[@\\]deprecated\b|Deprecated:)\s*(.*)/;
const LABELLED = /^[@\\](note|warning|attention|remarks?|see|sa|since|pre|post|todo|bug)\b:?\s*(.*)/;
const DROPPED = /^[@\\](file|ingroup|defgroup|addtogroup|fn|def|struct|enum|typedef|name|internal|private|[{}])(\s|$)/;

export const parseDoc: (text: string) => ParsedDoc = memoizeText(split);

function split(text: string): ParsedDoc {
  const summary: string[] = [];
  const returns: string[] = [];
  const params = new Map<string, string[]>();
  const directions: ParsedDoc["directions"] = new Map();
  let deprecated: string[] | undefined;
  let section = summary;

  for (const raw of text.replace(GTK_TITLE, "").split("\n")) {
    const line = raw.trim();
    if (!MAY_BE_COMMAND.test(line)) {
      if (line === "") section = summary;
      section.push(section === summary ? raw.trimEnd() : line);
      continue;
    }
    const param = paramLine(line);
    const result = param ? null : (RETURNS.exec(line) ?? RETVAL.exec(line));
    const deprecation = param || result ? null : DEPRECATED.exec(line);
    const labelled = param || result ? null : LABELLED.exec(line);
    if (param) {
      section = [param.text];
      for (const name of param.names) {
        params.set(name, section);
        if (param.direction) directions.set(name, param.direction);
      }
    } else if (result) {
      section = returns;
      section.push(result[1] ?? "");
    } else if (deprecation) {
      deprecated = [deprecation[1] ?? ""];
      section = deprecated;
    } else if (labelled) {
      section = summary;
      section.push("", `${label(labelled[1] ?? "")}: ${labelled[2]}`);
    } else if (!DROPPED.test(line)) {
      section.push(section === summary ? raw.trimEnd() : line);
    }
  }
  const described: ParsedDoc["params"] = new Map();
  params.forEach((lines, name) => {
    described.set(name, joined(lines));
  });
  return {
    summary: markdown(summary.join("\n"))
      .replace(/\n{3,}/g, "\n\n")
      .trim(),
    params: described,
    directions,
    returns: returns.length > 0 ? joined(returns) : undefined,
    deprecated: deprecated && joined(deprecated),
  };
}

function joined(lines: string[]): string {
  return markdown(lines.join(" ")).trim();
}

function paramLine(line: string): { names: string[]; text: string; direction?: "in" | "out" | "inout" } | undefined {
  const doxygen = PARAM.exec(line);
  const gtk = doxygen ? null : GTK_PARAM.exec(line);
  if (!doxygen && (!gtk || RETURNS.test(line) || LABELLED.test(line))) return undefined;
  const text = doxygen?.[5] ?? gtk?.[2] ?? "";
  const marks = doxygen?.[1] ?? doxygen?.[2] ?? doxygen?.[4] ?? /^\((in|out|inout)\b/.exec(text)?.[1] ?? "";
  const reads = marks !== "" && /\bin/.test(marks);
  const direction = marks.includes("out") ? (reads ? "inout" : "out") : reads ? "in" : undefined;
  return { names: (doxygen?.[3] ?? gtk?.[1] ?? "").split(","), text, direction };
}

function label(command: string): string {
  return command === "sa" ? "See" : command.charAt(0).toUpperCase() + command.slice(1);
}

function markdown(text: string): string {
  const plain = /[@\\%]/.test(text) ? withoutCommands(text) : text;
  const untagged = plain.includes("<") ? plain.replace(/<\/?(code|tt)>/g, "`") : plain;
  // Marks that tie a sentence to a test.
  return untagged.includes("^") ? untagged.replace(/(?<!\S)\^\(?(?=[A-Z<[])|\)\^/g, "") : untagged;
}

function withoutCommands(text: string): string {
  return text
    .replace(/[@\\](brief|short|details|par)\b[ \t]*/g, "")
    .replace(/[@\\](code(\{[.\w]*\})?|endcode|verbatim|endverbatim)(?!\w)/g, "```")
    .replace(/[@\\](?:[acp]|ref)\s+([\w:]+(?:\(\))?)/g, "`$1`")
    .replace(/[@\\](?:b|e|em)\s+(\w+)/g, "*$1*")
    .replace(/[@\\](li|arg)\b/g, "-")
    .replace(/(^|[\s(])[@%]([A-Za-z_]\w+)/g, "$1`$2`");
}
