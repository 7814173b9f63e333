import type { Plugin } from "rollup";
import { createRollupPlugin } from "unplugin";
import type { PluginOptions } from "./options.js";
import { rollupLikeHooks } from "./rollup-like.js";
import { Session } from "./session.js";

/** Lets Rollup import C headers. */
export default function genFacade(options?: PluginOptions): Plugin {
  // Rollup knows no platform: only its output format tells of a browser.
  const session = new Session(options, { collectsErrors: false, browserRemedy: () => undefined });
  return createRollupPlugin(() => ({ ...session.hooks(), rollup: rollupLikeHooks(session) }))(undefined) as Plugin;
}
