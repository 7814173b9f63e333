// Compiling a long pattern costs more than running it on a whole header, and most headers need few of them.

/**
 * Finds the first of several phrases in a sentence. Each has its cues, plain texts between `|` of which every match
 * holds one, and is compiled only when a sentence has a cue.
 */
export function phrases(...all: [cues: string, pattern: string][]): (sentence: string) => string | undefined {
  const list = all.map(([cues, pattern]) => ({ cues: cues.split("|"), pattern: new RegExp(pattern) }));
  return (sentence) => {
    const has = (cue: string) => sentence.includes(cue);
    let first: RegExpExecArray | undefined;
    list.forEach(({ cues, pattern }) => {
      const found = cues.some(has) ? pattern.exec(sentence) : null;
      if (found && (!first || found.index < first.index)) first = found;
    });
    return first?.[0];
  };
}
