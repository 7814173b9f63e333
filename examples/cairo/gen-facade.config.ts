import { defineConfig } from "gen-facade";

export default defineConfig({ headers: "cairo.h", pkgConfig: "cairo" });
