// A loopback web server. It runs in a worker thread, because the C calls block the main one.
import { createServer } from "node:http";
import { parentPort } from "node:worker_threads";

const clientPorts = new Set();

const server = createServer((request, response) => {
  clientPorts.add(request.socket.remotePort);
  if (request.url === "/index.html") response.end("<h1>Hello from networklib</h1>");
  else if (request.url === "/connections") response.end(String(clientPorts.size));
  else response.writeHead(404).end();
});

server.listen(0, "127.0.0.1", () => parentPort.postMessage(server.address().port));
