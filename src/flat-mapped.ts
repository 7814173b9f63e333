/** `items.flatMap(each)`, for what runs once for every function or constant. Node 20's own takes several times as long. */
export function flatMapped<Item, Result>(
  items: readonly Item[],
  each: (item: Item, index: number) => Result | readonly Result[],
): Result[] {
  const all: Result[] = [];
  for (let index = 0; index < items.length; index++) {
    const given = each(items[index] as Item, index);
    if (!Array.isArray(given)) all.push(given as Result);
    else for (let at = 0; at < given.length; at++) all.push(given[at]);
  }
  return all;
}
