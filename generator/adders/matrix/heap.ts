/** Whole numbers by priority, the highest first. */
export class Heap {
  private readonly items: number[] = [];
  private readonly priorities: number[] = [];

  get size(): number {
    return this.items.length;
  }

  get topPriority(): number {
    return this.size > 0 ? this.priorities[0] : -Infinity;
  }

  push(item: number, priority: number): void {
    const { items, priorities } = this;
    let place = items.length;
    while (place > 0 && priorities[(place - 1) >> 1] < priority) {
      const parent = (place - 1) >> 1;
      items[place] = items[parent];
      priorities[place] = priorities[parent];
      place = parent;
    }
    items[place] = item;
    priorities[place] = priority;
  }

  pop(): number {
    const { items, priorities } = this;
    const top = items[0];
    const last = items.length - 1;
    let place = 0;
    for (let child = 1; child < last; child = 2 * place + 1) {
      if (child + 1 < last && priorities[child + 1] > priorities[child]) child++;
      if (priorities[child] <= priorities[last]) break;
      items[place] = items[child];
      priorities[place] = priorities[child];
      place = child;
    }
    items[place] = items[last];
    priorities[place] = priorities[last];
    items.pop();
    priorities.pop();
    return top;
  }
}
