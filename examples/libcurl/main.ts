import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { Easy, GLOBAL_DEFAULT, globalCleanup, globalInit, Option, writeCallback } from "./generated/curl/index.js";

// The server can share this thread, because the transfers run on others.
const server = createServer((request, response) => response.end(`Hello from ${request.url}`));
await once(server.listen(0, "127.0.0.1"), "listening");
const { port } = server.address() as AddressInfo;

async function fetchText(path: string): Promise<string> {
  const chunks: Uint8Array[] = [];
  using write = writeCallback((chunk) => {
    chunks.push(chunk);
    return chunk.length;
  });
  using easy = new Easy();
  easy.setopt(Option.URL, `http://127.0.0.1:${port}${path}`);
  easy.setopt(Option.PROXY, "");
  easy.setopt(Option.WRITEFUNCTION, write);
  await easy.performAsync();
  return Buffer.concat(chunks).toString();
}

globalInit(GLOBAL_DEFAULT);
console.log(await Promise.all([fetchText("/one"), fetchText("/two")]));
globalCleanup();
server.close();
