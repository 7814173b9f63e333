// The one place that sees tree-sitter. Its addon is used where that loads, and its WebAssembly build elsewhere.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type NativeParser from "tree-sitter";
import { InputError } from "../diagnostics.js";

/** Gives the tree of some C as one S-expression, which may name fields too. It holds `ERROR` or `MISSING` for bad C. */
export type ParseToText = (source: string) => string;

const load = createRequire(import.meta.url);

export function loadParser(): ParseToText {
  try {
    return addonParser();
  } catch {
    // The prebuilt addons need glibc, and npm leaves their packages out where it cannot build others.
    return webAssemblyParser();
  }
}

export function addonParser(): ParseToText {
  const Parser: typeof NativeParser = load("tree-sitter");
  const parser = new Parser();
  // Without the node types, tree-sitter does not compile a class for each of them.
  parser.setLanguage({ language: addonGrammar() } as NativeParser.Language);
  return (source) => parser.parse(source, undefined, { bufferSize: source.length + 1 }).rootNode.toString();
}

/** The package's entry point also reads a long list of node types, so it is only for where no prebuilt addon loads. */
function addonGrammar(): unknown {
  try {
    return load(`tree-sitter-c/prebuilds/${process.platform}-${process.arch}/tree-sitter-c.node`).language;
  } catch {
    return load("tree-sitter-c").language;
  }
}

/** It is valid as a script and as a module, since a worker inherits `--input-type`. */
const WORKER = `
const { port, answered, library, grammar } = process.getBuiltinModule("node:worker_threads").workerData;
const starting = (async () => {
  const { Language, Parser } = process.getBuiltinModule("node:module").createRequire(library)(library);
  await Parser.init();
  return new Parser().setLanguage(await Language.load(grammar));
})();
starting.catch(() => {});
// A node's own toString recurses, and a deep tree overflows the small stack of WebAssembly.
function textOf(tree) {
  if (tree.rootNode.hasError) return "(ERROR)";
  const cursor = tree.walk();
  let text = "";
  for (let entering = true; ; ) {
    if (entering && cursor.nodeIsNamed) text += "(" + cursor.nodeType;
    if (entering && cursor.gotoFirstChild()) continue;
    if (cursor.nodeIsNamed) text += ")";
    entering = cursor.gotoNextSibling();
    if (!entering && !cursor.gotoParent()) break;
  }
  cursor.delete();
  return text;
}
port.on("message", async (source) => {
  try {
    const tree = (await starting).parse(source);
    port.postMessage({ text: textOf(tree) });
    tree.delete();
  } catch (error) {
    port.postMessage({ failure: String(error) });
  }
  Atomics.store(answered, 0, 1);
  Atomics.notify(answered, 0);
});`;
/** A thread that never started cannot say so. */
const LONGEST_WAIT_MS = 120_000;

/** That build only starts asynchronously, and parsing does not wait. So it runs in a thread, which this one blocks on. */
export function webAssemblyParser(): ParseToText {
  const { MessageChannel, Worker, receiveMessageOnPort } = process.getBuiltinModule("node:worker_threads");
  const { port1, port2 } = new MessageChannel();
  const answered = new Int32Array(new SharedArrayBuffer(4));
  const workerData = { port: port2, answered, library: load.resolve("web-tree-sitter"), grammar: webAssemblyGrammar() };
  new Worker(WORKER, { eval: true, workerData, transferList: [port2] }).unref();
  port1.unref();
  return (source) => {
    Atomics.store(answered, 0, 0);
    port1.postMessage(source);
    const deadline = Date.now() + LONGEST_WAIT_MS;
    // The notice of the last answer may come after that answer was read, and wake this thread early.
    while (Atomics.load(answered, 0) === 0 && Date.now() < deadline) Atomics.wait(answered, 0, 0, 1000);
    const answer: { text?: string; failure?: string } | undefined = receiveMessageOnPort(port1)?.message;
    if (answer?.text !== undefined) return answer.text;
    throw new InputError({
      message: `neither tree-sitter's addon nor its WebAssembly build runs here: ${answer?.failure ?? "its thread does not answer"}`,
      hint: "install gen-facade again, and run it with WebAssembly and worker threads allowed",
    });
  };
}

/** The build copies it, as its package may have been left out. This file and the bundle both lie two folders deep. */
function webAssemblyGrammar(): Uint8Array {
  return readFileSync(new URL("../../dist/tree-sitter-c.wasm", import.meta.url));
}
