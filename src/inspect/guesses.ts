// What was decided without evidence, each with the config line that would settle it.
import type { Facade, Guess } from "../infer/facade/model.js";
import { handleName } from "../read/handle-type.js";
import { isIdentifier } from "../text/identifier.js";

export interface PlacedGuess extends Guess {
  /** The C function, the callback's type, or `type.field`. */
  about: string;
}

export function guessesOf({ classes, functions, callbackMakers }: Facade): PlacedGuess[] {
  const found = new Map<string, PlacedGuess>();
  const add = (about: string, guesses: Guess[] = []): void => {
    // One function may be several members.
    for (const guess of guesses) found.set(`${about} ${guess.assumes}`, { about, ...guess });
  };
  for (const { call } of [...classes.flatMap(({ members }) => members), ...functions])
    add(call.function.name, call.guesses);
  for (const { type, fields } of classes)
    for (const { field, guesses } of fields) if (guesses) add(`${handleName(type)}.${field.name}`, guesses);
  for (const { typedef, guesses } of callbackMakers) add(typedef.name, guesses);
  return [...found.values()];
}

/** As it would stand in the config. */
export function configLine(config: object): string {
  const entry = ([key, value]: [string, unknown]): string => {
    const isObject = typeof value === "object" && value !== null && !Array.isArray(value);
    const name = isIdentifier(key) || /^\d+$/.test(key) ? key : JSON.stringify(key);
    return `${name}: ${isObject ? `{ ${configLine(value)} }` : JSON.stringify(value)}`;
  };
  return Object.entries(config).map(entry).join(", ");
}
