/** A place in a sequence that is made as it is read. A loop that stops early leaves the rest to be read. */
export class Cursor<Item> implements Iterable<Item> {
  private readonly source: Iterator<Item>;
  private ahead: Item[] = [];
  private taken = 0;

  constructor(items: Iterable<Item>) {
    this.source = items[Symbol.iterator]();
  }

  peek(offset = 0): Item | undefined {
    while (this.ahead.length <= this.taken + offset) {
      const step = this.source.next();
      if (step.done) return undefined;
      this.ahead.push(step.value);
    }
    return this.ahead[this.taken + offset];
  }

  next(): Item | undefined {
    const item = this.peek();
    if (item !== undefined && ++this.taken >= Math.max(64, this.ahead.length / 2)) {
      this.ahead = this.ahead.slice(this.taken);
      this.taken = 0;
    }
    return item;
  }

  /** The items ahead, still unread, up to the one at which their weights reach `budget`. */
  sample(budget: number, weight: (item: Item) => number): Item[] {
    const items: Item[] = [];
    for (let total = 0, item; total < budget && (item = this.peek(items.length)) !== undefined;) {
      items.push(item);
      total += weight(item);
    }
    return items;
  }

  *[Symbol.iterator](): Iterator<Item> {
    for (let item = this.next(); item !== undefined; item = this.next()) yield item;
  }
}
