/** A list that need not be in memory: its length is known, and each reading makes its items again. An array is one. */
export interface Sequence<T> extends Iterable<T> {
  readonly length: number;
}

export function sequence<T>(length: number, items: () => Iterable<T>): Sequence<T> {
  return { length, [Symbol.iterator]: () => items()[Symbol.iterator]() };
}

export function mapped<T, U>(items: Sequence<T>, change: (item: T) => U): Sequence<U> {
  return sequence(items.length, function* () {
    for (const item of items) yield change(item);
  });
}

/** Each `size` items in turn. A last group that falls short is left out. */
export function* groupsOf<T>(items: Iterable<T>, size: number): Generator<T[]> {
  let group: T[] = [];
  for (const item of items) {
    if (group.push(item) < size) continue;
    yield group;
    group = [];
  }
}
