import { defineConfig } from "gen-facade";

export default defineConfig({
  headers: "curl/curl.h",
  pkgConfig: "libcurl",
  async: "curl_easy_perform",
});
