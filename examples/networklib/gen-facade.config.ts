import { defineConfig } from "gen-facade";

// Who frees what is inferred from the header. All that is left to say is taste, and what only the C code knows.
export default defineConfig({
  headers: "networklib.h",
  sources: "networklib.c",
  classes: {
    HostHandle: { name: "HostRecord" },
    ConnectionHandle: { name: "WebHost", independent: true, idleTimeout: 1000 },
  },
  functions: {
    retrieveWebPage: { name: "getPage" },
  },
});
