import type { BindingOptions } from "./options.js";

/** Gives a config file its types. It takes one binding or a list. */
export function defineConfig(config: BindingOptions): BindingOptions;
export function defineConfig(config: BindingOptions[]): BindingOptions[];
export function defineConfig(config: BindingOptions | BindingOptions[]): BindingOptions | BindingOptions[];
export function defineConfig(config: BindingOptions | BindingOptions[]): BindingOptions | BindingOptions[] {
  return config;
}
