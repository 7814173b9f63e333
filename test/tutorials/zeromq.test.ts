import { tutorial } from "./tutorial.js";

tutorial("ZeroMQ: a request and its reply, as messages", {
  debian: ["libzmq3-dev"],
  bindings: { zmq: { headers: "zmq.h" } },
  library: "zmq",
  program: `
    import { Ctx, Msg, REP, REQ, Socket } from "./zmq/index.js";

    function connected(): [Socket, Socket] {
      const context = new Ctx();
      const [server, client] = [new Socket(context, REP), new Socket(context, REQ)];
      server.bind("inproc://greeting");
      client.connect("inproc://greeting");
      return [server, client];
    }
    const [server, client] = connected();
    await collect();
    client.send(new TextEncoder().encode("Hello"), 0);
    using request = new Msg();
    request.recv(server, 0);
    await collect();
    console.log(new TextDecoder().decode(request.data()!));

    using reply = new Msg();
    reply.copy(request);
    reply.send(server, 0);
    await collect();
    const buffer = new Uint8Array(16);
    console.log(new TextDecoder().decode(buffer.subarray(0, client.recv(buffer, 0))));
    client.dispose();
    server.dispose();
    // The context was forgotten, and can go now.
    await collect();
    await collect();`,
  prints: "Hello\nHello\n",
});
