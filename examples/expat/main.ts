import { NativeError, Parser } from "./generated/expat/index.js";

using parser = new Parser();
let depth = 0;
const print = (text: string) => console.log("  ".repeat(depth) + text);

parser.setElementHandler(
  (name, attributes) => {
    print([name, ...attributes].join(" "));
    depth++;
  },
  () => depth--,
);
parser.setCharacterDataHandler((text) => print(JSON.stringify(text)));

parser.parse('<menu><dish price="4">Crêpe</dish>', false);
try {
  parser.parse("</lunch>", true);
} catch (error) {
  if (!(error instanceof NativeError)) throw error;
  console.log(`${error.libraryMessage} in column ${parser.getCurrentColumnNumber()}`);
}
