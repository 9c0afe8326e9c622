export interface Cached {
  readonly memoryBytes: number;
  /** Set by whoever reads the item, and cleared by the cache. */
  used: boolean;
}

interface Slot {
  readonly item: Cached;
  readonly shelf: (Cached | undefined)[];
  readonly index: number;
}

/**
 * Bounds the memory of track indexes and spans. Each sits in its owner's array, so that a hit costs one array access
 * and no hashing; the cache only empties the places of those that have gone unused for longest.
 */
export class Cache {
  private readonly slots = new Set<Slot>();
  private memoryBytes = 0;

  constructor(private readonly budgetBytes: number) {}

  keep<Item extends Cached>(shelf: (Item | undefined)[], index: number, item: Item): void {
    shelf[index] = item;
    this.slots.add({ item, shelf, index });
    this.memoryBytes += item.memoryBytes;
    if (this.memoryBytes > this.budgetBytes) this.evict();
  }

  /** Goes round in order of arrival, giving each used item a second chance, until an eighth of the budget is free. */
  private evict(): void {
    for (const slot of this.slots) {
      if (this.memoryBytes <= this.budgetBytes * 0.875) return;
      this.slots.delete(slot);
      if (slot.item.used) {
        slot.item.used = false;
        this.slots.add(slot);
      } else {
        slot.shelf[slot.index] = undefined;
        this.memoryBytes -= slot.item.memoryBytes;
      }
    }
  }
}
