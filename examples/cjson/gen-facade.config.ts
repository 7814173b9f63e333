import { defineConfig } from "gen-facade";

export default defineConfig({
  headers: "cjson/cJSON.h",
  pkgConfig: "libcjson",
  classes: { cJSON: { name: "Json" } },
});
