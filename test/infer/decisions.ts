// What inference decides about one header, as lines of text.
import { readFileSync } from "node:fs";
import { basename, dirname } from "node:path";
import { analyze } from "../../src/build/analyze.js";
import { resolveBinding } from "../../src/config/binding.js";
import { handleName } from "../../src/read/handle-type.js";
import { signatures } from "../facade/signatures.js";

/** A line `// options: {…}` in the header gives its config. A header named `*.other.h` is another library's. */
export function decisionsOf(header: string): string {
  const options = JSON.parse(/^\/\/ options: (.*)/m.exec(readFileSync(header, "utf8"))?.[1] ?? "{}");
  const config = { headers: basename(header), excludeHeaders: ["**/*.other.h"], ...options };
  const { ownership, facade } = analyze(resolveBinding(config, dirname(header)), { warn() {} });
  const members = basename(dirname(header)) === "facade" ? [...signatures(facade)] : [];
  return [...ownershipLines(ownership), ...members.map(([name, line]) => `${name} is ${line}`), ""].join("\n");
}

function ownershipLines({ functions, handles }): string[] {
  const lines: string[] = [];
  for (const [fn, { result, params, nullable, initializes }] of functions) {
    const param = (index) => fn.type.params[index].name ?? index;
    if (result) lines.push(`${fn.name}: ${verdict(result, param)}`);
    params.forEach((slot, index) => {
      const refusesNull = nullable[index] === false && "never NULL";
      const text = slot ? verdict(slot, param) : nullable[index] ? "may be NULL" : refusesNull;
      if (text) lines.push(`${fn.name}(${param(index)}): ${text}`);
    });
    if (initializes)
      lines.push(`${fn.name}: sets up ${param(initializes.param)}, cleared by ${call(initializes.clear, param)}`);
  }
  for (const [type, { release, clear, ref, releasers }] of handles) {
    const facts = [
      release && `released by ${call(release, String)}`,
      clear && `cleared by ${call(clear, String)}`,
      ref && `counted by ${ref.name}`,
      releasers.length > 0 && `dispose() stands for ${releasers.map(({ name }) => name).join(" and ")}`,
    ];
    lines.push(`type ${handleName(type)}: ${facts.filter(Boolean).join(", ") || "nothing ends it"}`);
  }
  return lines;
}

function verdict(slot, param): string {
  const facts = [
    slot.ownership,
    slot.release && `released by ${call(slot.release, param)}`,
    slot.out && "written by the call",
    slot.error && "an error",
    slot.adoptedBy !== undefined && `lives on in ${param(slot.adoptedBy)}`,
    slot.keptOnFailure && "kept on failure",
    slot.destructor !== undefined && `freed through ${param(slot.destructor)}`,
    slot.copyOf !== undefined && `a copy of ${param(slot.copyOf)}`,
    slot.nullable !== undefined && (slot.nullable ? "may be NULL" : "never NULL"),
  ];
  return `${facts.filter(Boolean).join(", ")}  # ${slot.evidence[0]}`;
}

function call({ name, args }, param): string {
  if (args.length === 1 && args[0] === "pointer") return name;
  const spelled = (arg) => ({ pointer: "it", address: "&it" })[arg] ?? arg.constant ?? param(arg.param);
  return `${name}(${args.map(spelled).join(", ")})`;
}
