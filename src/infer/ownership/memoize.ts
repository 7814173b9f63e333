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
