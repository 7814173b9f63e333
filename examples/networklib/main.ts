import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import { WebHost } from "./generated/networklib/index.js";

const server = new Worker(new URL("./server.mjs", import.meta.url));
const [port] = await once(server, "message");

{
  // Looks the name up, connects, and frees the HostRecord at once.
  using host = new WebHost(`localhost:${port}`);
  console.log(host.getPage("/index.html"));

  {
    // A counted reference: the connection closes when the last one is disposed.
    using shared = host.share();
    console.log(`Connections, with a shared reference: ${shared.getPage("/connections")}`);
  }

  // The config's idleTimeout closes the connection, and the next call opens a new one.
  await sleep(1200);
  console.log(`Connections, after an idle second: ${host.getPage("/connections")}`);
}

await server.terminate();
