export interface Ordered<T> {
  precedes(other: T): boolean;
}

/** The inputs of a merge, with the one whose turn it is on top. */
export class MergeHeap<T extends Ordered<T>> {
  private readonly items: T[];

  constructor(items: readonly T[]) {
    this.items = [...items];
    for (let at = (items.length >> 1) - 1; at >= 0; at--) this.sink(at);
  }

  get top(): T | undefined {
    return this.items[0];
  }

  /** Call once the top input has moved on, saying whether it has any more. */
  advanced(more: boolean): void {
    if (!more) {
      const last = this.items.pop()!;
      if (this.items.length === 0) return;
      this.items[0] = last;
    }
    this.sink(0);
  }

  private sink(from: number): void {
    const { items } = this;
    const item = items[from];
    let at = from;
    for (let child = 2 * at + 1; child < items.length; child = 2 * at + 1) {
      if (child + 1 < items.length && items[child + 1].precedes(items[child])) child++;
      if (!items[child].precedes(item)) break;
      items[at] = items[child];
      at = child;
    }
    items[at] = item;
  }
}
