/** How many items at the front of a sorted list pass the test. */
export function countLeading<Item>(items: readonly Item[], test: (item: Item) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (test(items[middle] as Item)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The items of a list in order of time that lie between two times, both included. */
export function within<Item>(
  items: readonly Item[],
  timeOf: (item: Item) => number,
  from: number,
  to: number,
): Item[] {
  return items.slice(
    countLeading(items, (item) => timeOf(item) < from),
    countLeading(items, (item) => timeOf(item) <= to),
  );
}
