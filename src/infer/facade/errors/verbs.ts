// What a function's name says about its integer result.
import { anyWord } from "../patterns.js";

const ACTIONS = `put set open commit begin bind reset flush sync init enable disable save start stop connect disconnect
  close shutdown rollback rename lock unlock listen attach detach resize reserve truncate configure add insert delete
  del remove exec clear create register load update config`;

/** A size may follow the verb, as in `open16`. */
export const ACTION = anyWord(ACTIONS.replace(/\w+/g, "$&(16|32|64)?"));
/** These fail too, but may give a count or a position when they do not. */
export const ACTION_WITH_VALUE = anyWord(`append push submit enqueue run execute process apply seek copy move compact
  erase store cancel finish unregister encode decode`);
export const GIVES_VALUE = anyWord(
  "count size length len index type is has can num number version id cmp compare equal bytes changes",
);
export const PREDICATE = anyWord("is has can contains exists");
export const ITERATES = anyWord("next step iterate");
export const TRANSFERS = /read|write|recv|send|accept|handshake|poll|fetch|flush/;

const COMPARES = /cmp\b|\bcompare\b/;
const NAMES_STATUS = /(status|error|errno|errcode|\berr|\bstate|\bresult|\bcode)( v\d)?$/;
const ACTS_ON_STATUS = anyWord("set save load restore run exec eval clear reset push pop write send update verify");

/** It compares, or reports a status that something else had. */
export function onlyAsks(phrase: string): boolean {
  return COMPARES.test(phrase) || (NAMES_STATUS.test(phrase) && !ACTS_ON_STATUS.test(phrase));
}
