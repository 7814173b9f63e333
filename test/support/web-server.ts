import { once } from "node:events";
import { Worker } from "node:worker_threads";

const SERVER = `
const { parentPort } = require("node:worker_threads");
let opened = 0, open = 0;
const server = require("node:http").createServer(({ url, socket }, response) => {
  if (url === "/opened") response.end(String(opened));
  else if (url === "/open") response.end(String(open));
  else if (url === "/missing") response.writeHead(404).end("no such page");
  else if (url === "/chunked") { response.write("é".repeat(50000)); response.end("!"); }
  else if (url === "/last") response.writeHead(200, { Connection: "close" }).end("bye");
  else if (url === "/hang-up") response.end("bye", () => socket.end());
  else if (url === "/cut") socket.end("HTTP/1.1 200 OK\\r\\nContent-Length: 10\\r\\n\\r\\nhalf");
  else if (url === "/old") socket.end("HTTP/1.0 200 OK\\r\\n\\r\\nuntil the end");
  else response.end("<h1>Hello from " + url + "</h1>");
});
server.on("connection", (socket) => { opened++; open++; socket.on("close", () => open--); });
server.listen(0, "127.0.0.1", () => parentPort.postMessage(server.address().port));
`;

/** A loopback HTTP server in a thread of its own, since calls into C block this one. */
export async function webServer() {
  const worker = new Worker(SERVER, { eval: true, execArgv: [] });
  const [port] = await once(worker, "message");
  return { address: `127.0.0.1:${port}`, stop: () => worker.terminate() };
}
