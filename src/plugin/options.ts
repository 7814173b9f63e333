import type { BindingOptions } from "../config/options.js";

/**
 * What a config file exports. Options without `headers` are for every imported header that no binding names.
 * With no options at all, `gen-facade.config.ts` is used if there is one.
 */
export type PluginOptions = Partial<BindingOptions> | Partial<BindingOptions>[];
