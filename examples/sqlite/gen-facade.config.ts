import { defineConfig } from "gen-facade";

export default defineConfig({
  headers: "sqlite3.h",
  classes: { sqlite3: { name: "Database" }, sqlite3_stmt: { name: "Statement" } },
});
