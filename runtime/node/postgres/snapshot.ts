/** A transaction that sees the store stand still, with the pages fetched through it and a note of the stripes that were read. */
import { requestSpace } from '../../records/key-spaces.js';
import { NotFetched, type Cursor, type Entry, type KeyRange, type Snapshot } from '../../storage/store.js';
import type { Bytes } from '../../values/bytes.js';
import type { CatalogueState } from './catalogue.js';
import type { SqlSession } from './database.js';
import { PageCache } from './page-cache.js';
import { positionOf, readPages, sizeOf, type PageRequest, type PageSource } from './pages.js';
import { counters, pagesAround } from './read-ahead.js';
import { beyondAll, type KeySpan } from './table.js';

const firstPageEntries = 32;
const streamedBytes = 1024 * 1024;

export class PostgresSnapshot implements Snapshot {
  /** Undefined once any stripe may have been read. */
  stripesRead: Set<number> | undefined = new Set();
  /** Whether the answer kept for a request id was found, and so may be given again. */
  hasReadKeptAnswer = false;
  private readonly cache = new PageCache();
  private readonly wanted = new Map<string, PageRequest>([['counters', counters]]);
  private nextTrip: Promise<void> | undefined;
  /** Undefined where nothing has ever been stored. */
  private readonly source: PageSource | undefined;

  constructor(
    readonly state: CatalogueState,
    /** Each stripe's version. */
    readonly versions: readonly string[],
    session: SqlSession | undefined,
    readonly release: () => Promise<void>,
  ) {
    this.source = session && state.layout && { session, layout: state.layout };
  }

  get edition(): string {
    return this.versions.join(' ');
  }

  get(key: Bytes): Bytes | undefined {
    if (!this.source) return undefined;
    const { layout } = this.source;
    const entries = this.cache.holding(key)?.entries;
    if (!entries) throw new NotFetched(() => this.fetch(pagesAround(layout.schema, key)));
    this.stripesRead?.add(layout.stripeOf(key));
    const entry = entries[positionOf(entries, key)] as Entry | undefined;
    if (entry?.key !== key) return undefined;
    if (key.startsWith(requestSpace)) this.hasReadKeptAnswer = true;
    return entry.record;
  }

  scan({ low, high = beyondAll }: KeyRange, backwards = false): Cursor {
    this.noteRead({ low, high });
    let ahead = [] as readonly Entry[];
    let at = 0;
    let taken = 0;
    const turnPage = (): void => {
      const page = backwards ? this.cache.before(high) : this.cache.holding(low);
      // Each page is larger than all before it, so a long scan is started again only a few times.
      const limit = firstPageEntries * 2 ** Math.ceil(Math.log2(1 + taken / 8));
      if (!page) throw new NotFetched(this.fetch.bind(this, [{ low, high, limit, backwards }]));
      [ahead, at] = [page.entries.slice(positionOf(page.entries, low), positionOf(page.entries, high)), 0];
      taken += ahead.length;
      if (backwards) high = page.low;
      else low = page.high;
    };
    const cursor = {
      key: '',
      record: '',
      next: (): boolean => {
        while (at === ahead.length) {
          if (low >= high || !this.source) return false;
          turnPage();
        }
        ({ key: cursor.key, record: cursor.record } = ahead[backwards ? ahead.length - ++at : at++]);
        return true;
      },
    };
    return cursor;
  }

  async *stream(
    { low, high = beyondAll }: KeyRange,
    onDamage?: PageSource['onDamage'],
  ): AsyncGenerator<readonly Entry[]> {
    if (!this.source) return;
    const source = { ...this.source, onDamage };
    this.noteRead({ low, high });
    // The first trip locks a table of this generation, so that none of them is swept away in the middle.
    if (this.wanted.size > 0) await this.fetch([]);
    for (let limit = firstPageEntries; low < high;) {
      const [{ entries, high: end }] = await readPages(source, [{ low, high, limit, backwards: false }]);
      low = end;
      if (entries.length === 0) continue;
      limit = Math.max(2, Math.min(8 * limit, Math.floor((streamedBytes * entries.length) / sizeOf(entries))));
      yield entries;
    }
  }

  async prefetch(keys: readonly Bytes[]): Promise<void> {
    const schema = this.source?.layout.schema;
    if (schema) await this.fetch(keys.flatMap((key) => (this.cache.holding(key) ? [] : pagesAround(schema, key))));
  }

  private noteRead(span: KeySpan): void {
    if (span.low >= span.high) return;
    const stripe = this.source?.layout.stripeOfSpan(span);
    if (stripe === undefined) this.stripesRead = undefined;
    else this.stripesRead?.add(stripe);
  }

  /** Whatever is asked for before the caller next waits goes in the same trip. */
  private fetch(requests: readonly PageRequest[]): Promise<void> {
    for (const each of requests) this.wanted.set(JSON.stringify([each.low, each.high, each.backwards]), each);
    return (this.nextTrip ??= Promise.resolve().then(() => this.makeTrip()));
  }

  private async makeTrip(): Promise<void> {
    const requests = [...this.wanted.values()];
    this.wanted.clear();
    this.nextTrip = undefined;
    if (!this.source) return;
    this.cache.trim();
    for (const page of await readPages(this.source, requests)) this.cache.add(page);
  }
}
