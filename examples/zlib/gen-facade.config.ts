import { defineConfig } from "gen-facade";

export default defineConfig({
  headers: "zlib.h",
  // Z_BUF_ERROR only means that there was nothing to do.
  functions: { "{deflate,inflate}": { fails: { unless: ["Z_OK", "Z_STREAM_END", "Z_BUF_ERROR"] } } },
});
