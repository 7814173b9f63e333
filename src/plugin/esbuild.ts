import { createHash } from "node:crypto";
import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import type { BuildOptions, BuildResult, Plugin, PluginBuild } from "esbuild";
import { createEsbuildPlugin } from "unplugin";
import { backend } from "../backend/index.js";
import { bundlerMessage } from "./message.js";
import type { PluginOptions } from "./options.js";
import { Session, withOwnUrl } from "./session.js";

const OWN_URL_IN_COMMONJS = 'require("node:url").pathToFileURL(__filename).href';

/** Lets esbuild import C headers. */
export default function genFacade(options?: PluginOptions): Plugin {
  return createEsbuildPlugin(() => {
    let build: BuildOptions = {};
    const session = new Session(options, {
      collectsErrors: true,
      browserRemedy: () => ((build.platform ?? "browser") === "browser" ? 'set platform: "node"' : undefined),
      onLibraryModule(code) {
        const format = build.format ?? (build.platform === "node" ? "cjs" : "esm");
        return format === "esm" ? code : withOwnUrl(code, OWN_URL_IN_COMMONJS);
      },
    });
    const setup = ({ initialOptions, onStart, onEnd }: PluginBuild) => {
      build = initialOptions;
      session.root = build.absWorkingDir ?? process.cwd();
      build.metafile = true;
      if (build.bundle)
        build.external = [
          ...(build.external ?? []),
          backend.package,
          ...(build.platform === "neutral" ? ["node:*"] : []),
        ];
      onStart(async () => void (await session.start()));
      onEnd((result) => {
        copyLibraries(session, result);
        return {
          errors: session.unreported.map(bundlerMessage).map(({ message, loc }) => ({ text: message, location: loc })),
        };
      });
    };
    return { ...session.hooks(), esbuild: { setup, onLoadFilter: /\.(h|hh|hpp|hxx|js|ts)$/ } };
  })(undefined);
}

/** A library goes beside each output file that opens it. */
function copyLibraries({ root, assets }: Session, { metafile, outputFiles }: BuildResult): void {
  const copies = new Map<string, string>();
  for (const [output, { inputs }] of Object.entries(metafile?.outputs ?? {})) {
    for (const { name, path } of Object.keys(inputs).flatMap((input) => assets.get(resolve(root, input)) ?? [])) {
      copies.set(join(dirname(resolve(root, output)), name), path);
    }
  }
  for (const [path, original] of copies) {
    const contents = readFileSync(original);
    if (outputFiles) {
      outputFiles.push({ path, contents, hash: createHash("sha256").update(contents).digest("base64"), text: "" });
    } else {
      // Writing over a library in place would crash a program that has it loaded.
      writeFileSync(`${path}.${process.pid}`, contents, { mode: 0o777 });
      renameSync(`${path}.${process.pid}`, path);
    }
  }
}
