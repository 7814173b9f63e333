import { type Diagnostic, formatPlace } from "../diagnostics.js";
import { displayPath } from "../paths.js";
import { sourceExcerpt } from "../text/source-line.js";

export interface BundlerMessage {
  message: string;
  /** Bundlers count columns from 0. */
  loc?: { file: string; line: number; column: number };
  frame?: string;
}

/** The text names the place too, since not every bundler prints `loc`. */
export function bundlerMessage({ message, place, hint }: Diagnostic): BundlerMessage {
  const text = hint ? `${message}\nhint: ${hint}` : message;
  if (!place) return { message: text };
  return {
    message: `${formatPlace({ ...place, file: displayPath(place.file) })}: ${text}`,
    loc: { ...place, column: place.column - 1 },
    frame: sourceExcerpt(place).join("\n"),
  };
}

/** For a bundler that stops at the first error. */
export function joinedMessage(faults: Diagnostic[]): BundlerMessage {
  const messages = faults.map(bundlerMessage);
  return { ...messages[0], message: messages.map(({ message }) => message).join("\n") };
}
