/** Splits `CC` or `CFLAGS` into arguments as a shell would, with quotes and backslashes but no expansion. */
export function shellWords(text: string): string[] {
  const part = /'([^']*)'|"((?:\\.|[^"\\])*)"|\\([\s'"\\])/gs;
  const words = text.match(/(?:'[^']*'|"(?:\\.|[^"\\])*"|\\[\s'"\\]|\S)+/gs) ?? [];
  return words.map((word) =>
    word.replace(part, (_, single, double, escaped) => single ?? escaped ?? double.replace(/\\(["\\$`])/g, "$1")),
  );
}
