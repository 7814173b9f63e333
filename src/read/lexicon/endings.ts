// The one list of verbs that end an object's life. Every other entry about freeing is composed from it.
import { anyPart, anyWord, type Split, type Term, wholeName } from "./term.js";

/** How surely each group of verbs means it. Where a type has several, the highest releases it. */
export const RANK = {
  unref: 100,
  free: 90,
  destroy: 80,
  release: 70,
  close: 65,
  delete: 60,
  cleanup: 55,
  abort: 50,
  finish: 45,
  disconnect: 40,
  clear: 30,
  // These say why a function is a releaser whatever its verb.
  named: 200,
  declared: 110,
  counted: 99,
  documented: 35,
};

/** The common verbs of each group, and the rare ones. Only the first name classes, so a new synonym renames nothing. */
const GROUPS = {
  unref: ["unref", "decref unreference"],
  free: ["free", "dealloc deallocate"],
  destroy: ["destroy dispose", "destruct"],
  release: ["release", ""],
  close: ["close", ""],
  delete: ["delete del", ""],
  cleanup: [
    "finalize cleanup fini deinit",
    "finalise deinitialize uninit term terminate done exit quit unload teardown",
  ],
  abort: ["", "discard abort rollback"],
  finish: ["finish end", ""],
  disconnect: ["drop", "disconnect shutdown stop put"],
  clear: ["clear", ""],
} as const;

export type EndingGroup = keyof typeof GROUPS;
export type EndingVerb = Split<(typeof GROUPS)[EndingGroup][number]>;

const ALL = Object.keys(GROUPS) as EndingGroup[];
const verbsOf = (...groups: EndingGroup[]) => groups.flatMap((group) => GROUPS[group].join(" ").match(/\w+/g) ?? []);
const listOf = (...groups: EndingGroup[]) => verbsOf(...groups).join(" ");
const some = (...verbs: EndingVerb[]) => verbs.join(" ");
const byVerb = new Map(ALL.flatMap((group) => verbsOf(group).map((verb) => [verb, group])));

export function groupOf(word: string | undefined): EndingGroup | undefined {
  return byVerb.get(word as string);
}

export function rankOf(word: string | undefined): number {
  const group = groupOf(word);
  return group ? RANK[group] : 0;
}

/** For a pattern: the verbs without the `e` that an ending such as "ing" replaces. `del` is no word of prose. */
export function stemsOf(groups: EndingGroup[], ...more: EndingVerb[]): string {
  const verbs = [...verbsOf(...groups), ...more].filter((verb) => verb.length > 3);
  return verbs.map((verb) => verb.replace(/(?<!e)e$/, "")).join("|");
}

export const ENDING = anyWord(listOf(...ALL), "widget_del") as Term<EndingVerb>;
export const UNREF = anyWord(listOf("unref"), "node_decref");
/** About memory and nothing else. */
export const FREE = anyWord(listOf("free", "unref"), "list_dealloc");
export const FREES_MEMORY = anyWord(`${FREE} ${some("release", "dispose")}`, "string_dispose");
export const FREES_WHAT_IT_MIRRORS = anyWord(
  `${listOf("free", "destroy", "release", "delete")} ${some("unload")}`,
  "unload_ids",
);
/** It may delete stored data instead. */
export const TWO_EDGED = anyWord(`${listOf("delete")} ${some("destroy", "drop", "discard")}`, "table_drop");
/** It frees what a struct holds, and leaves the struct. */
export const EMPTYING = anyWord(
  some("clear", "deinit", "deinitialize", "uninit", "fini", "cleanup", "dispose"),
  "buf_fini",
);
/** It does work that can fail, where freeing cannot. */
export const CLOSES = anyWord(some("close", "finish", "finalize", "finalise", "disconnect", "shutdown"), "file_close");
export const FINISHING = anyWord(some("end", "done", "finalize", "term"), "inflateEnd");
export const COMPLETES_WORK = anyWord(some("finalize", "finalise", "finish"), "writer_finalize");
/** Beside a stronger verb, it may still free the object. */
export const TIDIES_AWAY = anyWord(
  `${listOf("delete")} ${some("cleanup", "fini", "finalize", "finalise", "deinit", "deinitialize")}`,
  "x_cleanup",
);
export const BETTER_THAN_RELEASE = anyWord(some("destroy", "unref", "decref", "free"), "x_destroy");
/** In a comment, a function with such a word is taken for a releaser. */
export const NAMES_RELEASER = anyWord(
  `${listOf("delete", "cleanup", "abort")} ${some("finish", "put", "drop")} clean`,
  "WidgetDel",
);
export const DESTRUCTOR = anyPart(
  `${stemsOf(["free", "destroy", "release", "delete"], "cleanup")} destr finali del\\b notify`,
  "DestroyNotify",
);
export const NOT_OF_CLASS = wholeName(`${ALL.map((group) => GROUPS[group][0]).join(" ")} v\\d+`, "cleanup");
/** Before an ending verb, these make a name about something else: `set_free_callback`. */
export const NOT_AN_ENDING = anyWord(
  "get set is has can add register on new create alloc init at should will needs",
  "on_close",
);
/** After an ending verb, these say how, and name no part. */
export const STILL_WHOLE = anyWord("to and full with deep recursive list keep flags 1", "tree_free_deep");
export const STAGE = anyWord("start cont async", "db_close_start");
export const UNFINISHED = wholeName("start async nowait", "_nowait");
export const OF_ALL = anyPart("all$", "job_free_all");
export const UNBIND = anyWord("unbind", "session_unbind");
export const COMMIT = anyPart("\\bcommit$", "txn_commit");
export const UNLOCK = anyWord("unlock", "file_unlock");
export const LOCK = anyPart("(?<![bc])lock", "rwlock_acquire");
export const DEREF = anyPart("deref$", "mem_deref");
export const ROOT_UNREF = anyPart("\\bobject_unref$", "x_object_unref");
