import { readFileSync } from "node:fs";
import { basename, normalize } from "node:path";
import { createWebpackPlugin, type UnpluginOptions } from "unplugin";
import type { Compiler, WebpackPluginInstance } from "webpack";
import { backend } from "../backend/index.js";
import { bundlerMessage } from "./message.js";
import type { PluginOptions } from "./options.js";
import { Session, withOwnUrl } from "./session.js";

/** A file in the output folder, where the libraries are emitted. */
const OUTPUT_URL = 'new URL("bundle", __webpack_base_uri__).href';
const CLASS = /^export (class ([\w$]+) .*\{\n(?:.*\n)*?\})$/gm;

/** Lets webpack import C headers. */
export default function genFacade(options?: PluginOptions): WebpackPluginInstance {
  return createWebpackPlugin((_, meta) => {
    const { compiler } = (meta as typeof meta & { framework: "webpack" }).webpack;
    const session = new Session(options, {
      collectsErrors: true,
      browserRemedy: () => (compiler.platform.node === false ? 'set target: "node"' : undefined),
      onLibraryModule(code, assets, context) {
        const native = context.getNativeBuildContext?.();
        const loader = native?.framework === "webpack" ? native.loaderContext : undefined;
        for (const { name, path } of assets) loader?.emitFile(name, readFileSync(path));
        return code;
      },
    });
    session.root = compiler.options.context ?? process.cwd();
    return [{ ...session.hooks(), webpack: () => tap(compiler, session) }, adaptGenerated(session)];
  })(undefined);
}

function tap(compiler: Compiler, session: Session): void {
  const { ExternalsPlugin, WebpackError } = compiler.webpack;
  let watched: string[] = [];
  compiler.hooks.initialize.tap("gen-facade", () => {
    new ExternalsPlugin(compiler.options.output.module ? "module" : "commonjs", [backend.package]).apply(compiler);
  });
  // `buildStart` would run side by side with the loading of modules.
  compiler.hooks.beforeCompile.tapPromise("gen-facade", async () => {
    watched = await session.start();
  });
  compiler.hooks.afterCompile.tap("gen-facade", (compilation) => {
    if (compilation.compiler !== compiler) return;
    compilation.fileDependencies.addAll(watched);
    for (const fault of session.unreported) compilation.errors.push(new WebpackError(bundlerMessage(fault).message));
  });
}

/**
 * webpack would fix `import.meta.url` to the source's path, and keep an unused class that names itself, though not an
 * unused pure call. This runs last, so that a TypeScript loader never sees it.
 */
function adaptGenerated(session: Session): UnpluginOptions {
  return {
    name: "gen-facade:adapt",
    enforce: "post",
    transformInclude: (id) => session.isGenerated(id),
    transform(code, id) {
      if (session.assets.has(normalize(id))) return withOwnUrl(code, OUTPUT_URL);
      return /^index\.[jt]s$/.test(basename(id))
        ? code.replace(CLASS, "export const $2 = /* @__PURE__ */ (() => $1)();")
        : null;
    },
  };
}
