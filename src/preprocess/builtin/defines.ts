/** `#define` lines. A macro whose value is false or undefined is left out. */
export function defines(macros: Record<string, string | number | boolean | undefined>): string {
  let text = "";
  for (const [name, value] of Object.entries(macros)) {
    if (value !== false && value !== undefined) text += `#define ${name} ${value === true ? 1 : value}\n`;
  }
  return text;
}

/** Defines each of the names, which are separated by spaces, as 1. */
export function flags(names: string): string {
  return each(names, (name) => `#define ${name} 1`);
}

export function each(names: string, line: (name: string, index: number) => string): string {
  return `${names.trim().split(/\s+/).map(line).join("\n")}\n`;
}

export function guarded(guard: string, text: string): string {
  return `#ifndef ${guard}\n#define ${guard}\n${text}\n#endif\n`;
}
