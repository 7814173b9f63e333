import { createVitePlugin } from "unplugin";
import type { Environment, Plugin } from "vite";
import { list } from "../config/binding.js";
import { joinedMessage } from "./message.js";
import type { PluginOptions } from "./options.js";
import { rollupLikeHooks } from "./rollup-like.js";
import { type LoadContext, Session } from "./session.js";

/** Lets Vite, and so Vitest, import C headers in code that runs on a server. */
export default function genFacade(options?: PluginOptions): Plugin {
  let isServing = false;
  const session = new Session(options, { collectsErrors: false, browserRemedy, isBundling: () => !isServing });
  const shared = rollupLikeHooks(session);
  const vite: Partial<Plugin> = {
    configResolved({ root, command }) {
      session.root = root;
      isServing = command === "serve";
    },
    async buildStart() {
      if (!isServing) return shared.buildStart.call(this);
      // A server that stopped at a broken header could not wait for it to be mended.
      await session.start();
      if (session.unreported.length > 0) this.warn(joinedMessage(session.unreported));
    },
    resolveId: (id, importer) => (isServing ? null : shared.resolveId(id, importer)),
    // After Vite's own hook, which drops the assets of a server build.
    generateBundle: { order: "post", handler: shared.generateBundle },
  };
  return createVitePlugin(() => ({ ...session.hooks(), vite }))(undefined) as Plugin;
}

function browserRemedy(context: LoadContext): string | undefined {
  const config = (context as { environment?: Environment }).environment?.config;
  if (config?.consumer !== "client") return undefined;
  // Vitest runs the client's modules in Node.js when it imitates a DOM.
  const runsInNode =
    config.dev.moduleRunnerTransform || list(config.build.target).some((each) => /^node/.test(`${each}`));
  return runsInNode ? undefined : "import it only from server code, and build that with `vite build --ssr`";
}
