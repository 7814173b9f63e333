// For each bundler, a program that builds src/main.js into out/main.<mjs|cjs> as a user's config would.
// Its first argument is a JSON request. It prints "warning:" and "error:" lines.
const REQUEST = `const { options, format = "es", browser, watch, minimize = false } = JSON.parse(process.argv[2]);
const file = format === "cjs" ? "main.cjs" : "main.mjs";
const report = (kind, text, loc) => {
  console.log(kind + ": " + text + (loc ? " @" + loc.file.split("/").pop() + ":" + loc.line : ""));
  if (kind === "error" && !watch) process.exitCode = 1;
};
const fail = (error) => report("error", error.message, (error.errors?.[0] ?? error).loc);
const onwarn = (warning) => warning.code === "PLUGIN_TIMINGS" || report("warning", warning.message, warning.loc);
const onEvent = (event) => (event.code === "ERROR" ? fail(event.error) : event.result?.close());
`;

const rollupLike = (name: string, browser: string) => `import * as bundler from "${name}";
import genFacade from "gen-facade/${name}";
${REQUEST}
const output = { dir: "out", format, entryFileNames: file, chunkFileNames: "chunks/[name]-" + file };
const input = { input: "src/main.js", plugins: [genFacade(options)], onwarn };
if (browser) ${browser};
if (watch) bundler.watch({ ...input, output }).on("event", onEvent);
else await bundler.${name}(input).then((bundle) => bundle.write(output)).catch(fail);
`;

export const BUNDLERS = {
  rollup: rollupLike("rollup", 'output.format = "iife"'),
  rolldown: rollupLike("rolldown", 'input.platform = "browser"'),

  vite: `import { build } from "vite";
import genFacade from "gen-facade/vite";
${REQUEST}
const output = { format, entryFileNames: file, chunkFileNames: "chunks/[name]-" + file };
const options_ = { outDir: "out", ssr: !browser, watch: watch ? {} : null, rollupOptions: { input: "src/main.js", output, onwarn } };
const result = await build({ configFile: false, logLevel: "silent", plugins: [genFacade(options)], build: options_ }).catch(fail);
if (watch) result.on("event", onEvent);
`,

  esbuild: `import { context } from "esbuild";
import genFacade from "gen-facade/esbuild";
${REQUEST}
const print = { name: "print", setup: (build) => build.onEnd(({ errors, warnings }) => {
  for (const { text, location } of errors) report("error", text, location);
  for (const { text, location } of warnings) report("warning", text, location);
}) };
const build = await context({
  entryPoints: ["src/main.js"], outfile: "out/" + file, bundle: true, logLevel: "silent", format: format === "es" ? "esm" : format,
  platform: browser ? "browser" : "node", plugins: [genFacade(options), print],
});
if (watch) await build.watch();
else await build.rebuild().catch(() => {}).finally(() => build.dispose());
`,

  webpack: `import webpack from "webpack";
import genFacade from "gen-facade/webpack";
${REQUEST}
const module = format === "es";
webpack({
  mode: "production", entry: "./src/main.js", target: browser ? "web" : "node20", watch, plugins: [genFacade(options)],
  output: { path: process.cwd() + "/out", filename: file, chunkFilename: "chunks/[name]-" + file, module },
  experiments: { outputModule: module }, optimization: { minimize },
}, (error, stats) => {
  if (error) return fail(error);
  for (const { message } of stats.compilation.errors) report("error", message);
  for (const { message } of stats.compilation.warnings) report("warning", message);
});
`,
};
