import { resolve } from "node:path";
import type { Plugin } from "rolldown";
import { createRolldownPlugin } from "unplugin";
import type { PluginOptions } from "./options.js";
import { rollupLikeHooks } from "./rollup-like.js";
import { Session } from "./session.js";

/** Lets Rolldown import C headers. */
export default function genFacade(options?: PluginOptions): Plugin {
  let platform: string | undefined;
  const browserRemedy = () => (platform === "browser" ? 'set platform: "node"' : undefined);
  const session = new Session(options, { collectsErrors: false, browserRemedy });
  const rolldown: Partial<Plugin> = {
    ...rollupLikeHooks(session),
    options(input) {
      platform = input.platform;
      session.root = resolve(input.cwd ?? ".");
    },
  };
  return createRolldownPlugin(() => ({ ...session.hooks(), rolldown }))(undefined) as Plugin;
}
