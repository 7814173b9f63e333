import { defineConfig } from "gen-facade";

export default defineConfig({ headers: "git2.h", pkgConfig: "libgit2" });
