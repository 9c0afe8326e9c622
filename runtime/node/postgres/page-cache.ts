/** What a snapshot has at hand: pages that do not overlap. A key that a page spans but lacks is known not to be stored. */
import type { Bytes } from '../../values/bytes.js';
import { positionOf, sizeOf, type KeyPage } from './pages.js';
import { SortedMap } from '../../storage/sorted-map.js';

const budgetBytes = 32 * 1024 * 1024;

interface CachedPage extends KeyPage {
  usedInRound: number;
}

export class PageCache {
  private readonly byLow = new SortedMap<Bytes, CachedPage>();
  private bytes = 0;
  private round = 0;

  holding(key: Bytes): KeyPage | undefined {
    const page = this.byLow.getPairOrNextLower(key)?.[1];
    return page && key < page.high ? this.used(page) : undefined;
  }

  /** The page that holds the keys just before `key`. */
  before(key: Bytes): KeyPage | undefined {
    const page = this.byLow.nextLowerPair(key)?.[1];
    return page && key <= page.high ? this.used(page) : undefined;
  }

  /** Keeps the parts of a page that are new. */
  add({ low, high, entries }: KeyPage): void {
    while (low < high) {
      const known = this.holding(low);
      const next = known?.high ?? this.byLow.nextHigherKey(low) ?? high;
      const end = next < high ? next : high;
      if (!known) {
        const part = entries.slice(positionOf(entries, low), positionOf(entries, end));
        this.byLow.set(low, { low, high: end, entries: part, usedInRound: this.round });
        this.bytes += sizeOf(part);
      }
      low = end;
    }
  }

  /**
   * Called before each trip. A run that was stopped has just read again all that it needs, so dropping only the pages
   * that were not used since the last trip never sets it back.
   */
  trim(): void {
    if (this.bytes > budgetBytes) {
      for (const { low, entries, usedInRound } of this.byLow.valuesArray()) {
        if (usedInRound === this.round) continue;
        this.byLow.delete(low);
        this.bytes -= sizeOf(entries);
      }
    }
    this.round++;
  }

  private used(page: CachedPage): KeyPage {
    page.usedInRound = this.round;
    return page;
  }
}
