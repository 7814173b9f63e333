import { defineConfig } from "gen-facade";

export default defineConfig({
  headers: "expat.h",
  functions: { XML_ParserCreate: { params: { encoding: { nullable: true } } } },
});
