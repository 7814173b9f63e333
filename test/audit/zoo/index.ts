// The zoo's binding as it should be, and the faults that can be planted in it.
import { readFileSync } from "node:fs";
import type { BindingOptions, FunctionOverride } from "../../../src/config/options.js";
import type { FileTree } from "../../support/index.js";

type Functions = Record<string, FunctionOverride>;

const lent: FunctionOverride = { result: { ownership: "borrowed" } };
const owned = (release: string): FunctionOverride => ({ result: { release } });
const param = (name: string, override: object): FunctionOverride => ({ params: { [name]: override } });

export const RIGHT: Functions = {
  zoo_mascot: lent,
  zoo_founder: lent,
  pen_first: lent,
  pen_breed: lent,
  pen_neighbour: { result: { ownership: "borrowed", borrowedFrom: ["other"] } },
  pen_traits_next_door: { result: { ownership: "borrowed", borrowedFrom: ["other"] } },
  pen_load: param("path", { kept: false }),
  pen_name: param("name", { kept: true }),
  pen_pop: owned("animal_free"),
  animal_twin: owned("animal_free"),
  animal_cousin: owned("animal_free"),
  animal_from_thread: owned("animal_free"),
  animal_aligned: owned("animal_free"),
  zoo_visitor: { result: { ownership: "unknown" } },
  animal_describe: owned("zoo_free"),
  animal_badge: owned("zoo_free"),
  pen_fetch: { ...param("found", { ownership: "borrowed", direction: "out" }), fails: "nonzero" },
  pen_add: param("a", { ownership: "consumed" }),
  pen_admit: param("a", { ownership: "consumed" }),
  pen_watch: param("a", { ownership: "borrowed", kept: true }),
  pen_greet: param("a", { ownership: "borrowed" }),
  animal_retire: param("a", { ownership: "consumed" }),
  animal_sell: param("a", { ownership: "unknown" }),
  pen_hire: param("k", { ownership: "borrowed" }),
  pen_keeper: lent,
  pen_boss: owned("keeper_unref"),
  keeper_nobody: owned("keeper_unref"),
  pen_label: param("text", { kept: true }),
  pen_note: { ...param("text", { kept: true }), replaces: false },
  pen_menu: param("food", { kept: true }),
  pen_tally: param("counter", { direction: "in", kept: true }),
  zoo_motto: param("text", { kept: true }),
  zoo_sizes: param("size", { direction: "in" }),
  zoo_map: param("tiles", { length: false }),
  zoo_fail: { fails: "errno" },
};

export const WRONG: Functions = {
  ...RIGHT,
  zoo_mascot: owned("animal_free"),
  zoo_founder: owned("animal_free"),
  pen_first: owned("animal_free"),
  pen_breed: owned("animal_free"),
  pen_neighbour: { result: { ownership: "borrowed", borrowedFrom: ["p"] } },
  pen_traits_next_door: { result: { ownership: "borrowed", borrowedFrom: ["p"] } },
  pen_name: param("name", { kept: false }),
  pen_pop: lent,
  animal_twin: lent,
  animal_cousin: owned("free"),
  zoo_visitor: owned("animal_free"),
  animal_describe: { result: { ownership: "unknown" } },
  animal_badge: owned("free"),
  pen_fetch: { ...param("found", { release: "animal_free" }), fails: "nonzero" },
  pen_admit: param("a", { ownership: "borrowed", kept: false }),
  pen_watch: param("a", { ownership: "borrowed", kept: false }),
  pen_greet: param("a", { ownership: "consumed" }),
  animal_retire: param("a", { ownership: "borrowed" }),
  animal_sell: param("a", { ownership: "borrowed" }),
  pen_keeper: owned("keeper_unref"),
  pen_boss: lent,
  pen_label: param("text", { kept: false }),
  pen_note: { ...param("text", { kept: true }), replaces: true },
  pen_menu: param("food", { kept: false }),
  pen_tally: param("counter", { direction: "out" }),
  zoo_motto: param("text", { kept: false }),
  zoo_sizes: param("size", { direction: "out" }),
};

export function zooFiles(): FileTree {
  const read = (name: string): string => readFileSync(new URL(name, import.meta.url), "utf8");
  return { "zoo.h": read("zoo.h"), "zoo.c": read("zoo.c"), "main.mjs": read("main.mjs") };
}

/** Each function keeps its C name, whatever its verdicts are. */
export function zoo(functions: Functions, more: Partial<BindingOptions> = {}): BindingOptions {
  const names = [
    ...zooFiles()
      ["zoo.h"].toString()
      .matchAll(/^\w.*?(\w+)\(/gm),
  ].map(([, name]) => name);
  const named = names
    .filter((name) => !/_(free|unref)$/.test(name))
    .map((name) => [name, { name, class: false, ...functions[name] }]);
  return {
    headers: "zoo.h",
    sources: "zoo.c",
    out: "zoo",
    format: "js",
    async: ["animal_twin", "zoo_mascot", "zoo_fail"],
    functions: Object.fromEntries(named),
    ...more,
  };
}
