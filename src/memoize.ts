const NOTHING = Symbol();

/** Remembers a function's result for each key. */
export function memoize<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<Key, Value | typeof NOTHING>();
  return (key) => {
    let value = known.get(key);
    if (value === undefined) {
      value = compute(key);
      known.set(key, value === undefined ? NOTHING : value);
    }
    return (value === NOTHING ? undefined : value) as Value;
  };
}

const MAX_TEXTS = 50_000;

/** For a function of a text alone, which outlives a run. It forgets when full, since watch mode goes on for days. */
export function memoizeText<Value>(compute: (text: string) => Value): (text: string) => Value {
  const known = new Map<string, Value>();
  return (text) => {
    let value = known.get(text);
    if (value === undefined) {
      if (known.size === MAX_TEXTS) known.clear();
      value = compute(text);
      known.set(text, value);
    }
    return value;
  };
}

/** For a function of an object alone, which outlives a run. */
export function memoizeObject<Key extends object, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new WeakMap<Key, Value>();
  return (key) => {
    let value = known.get(key);
    if (value === undefined) {
      value = compute(key);
      known.set(key, value);
    }
    return value;
  };
}
