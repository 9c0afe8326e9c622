/**
 * Stores any number of rows in one atomic step, in bounded memory. Imports and migrations both come this way.
 *
 * The rows are sorted by key, together with the keys that they name. One pass then settles each header with its
 * details and hands the records to the store, while their index entries and chart sheets go into a second sort, to follow.
 * The changes to a file's word index have a sort of their own, and come last.
 */
import type { SortBudget } from '../evaluation/stream.js';
import { counterWrite, lastNumber } from '../records/counters.js';
import type { Field } from '../records/field.js';
import type { RecordKind } from '../records/record-kind.js';
import type { Reference } from '../records/references.js';
import { completeRow, oversize, rowFault } from '../records/row-checks.js';
import type { Schema } from '../records/schema.js';
import { loadStemmers } from '../search/stemming.js';
import { WordLoad } from '../search/word-load.js';
import { Sorter } from '../sorting/sorter.js';
import { mapFetching } from '../storage/fetching.js';
import { fetching, type Entry, type View, type Write } from '../storage/store.js';
import { ruleBook, type RuleBook, type Rules } from '../transactions/rules.js';
import type { Bytes } from '../values/bytes.js';
import { datePart } from '../values/times.js';
import type { Row } from '../values/value.js';
import { entryWrites } from './entries.js';
import { carried, settleFamily, type LoadSetting } from './families.js';
import { Faults } from './faults.js';
import { grouped } from './grouping.js';
import { Mirroring, type MirrorRequest } from './mirroring.js';
import { Numbering } from './numbering.js';

export interface SourceRow {
  readonly place: number;
  /** Each value fits its field, unless there are `faults`. */
  readonly row: Row;
  readonly faults?: readonly { readonly field?: string; readonly reason: string }[];
}

export interface RowSource {
  readonly kind: RecordKind;
  /** The fields that take their defaults where they are absent. Left out, all of them do. */
  readonly defaulted?: readonly Field[];
  /** May be called again, to start over without some bad rows. */
  rows(): AsyncIterable<readonly SourceRow[]>;
  /** The fields that a replaced record keeps, since the rows say nothing of them. Asked once the rows are read. */
  lacking?(): readonly Field[];
  /** `line 7`. */
  describe(place: number): string;
}

export interface LoadRequest {
  readonly schema: Schema;
  readonly sources: readonly RowSource[];
  /** The records that the rows join. */
  readonly existing: View;
  /** Where the `auto` counts are read. */
  readonly counters: View;
  readonly replace: boolean;
  /** Follows the fault of a key that is already stored. */
  readonly howToReplace?: string;
  readonly skipBad: boolean;
  /** Deletes the stored records of the sources' kinds that no row has the key of. Not for use with `skipBad`. */
  readonly mirror?: MirrorRequest;
  /** A datetime. */
  readonly now: number;
  readonly budget: SortBudget;
  /** Counts to store as they are, unless the load has a later one for the same field. */
  readonly countersCarriedOver?: readonly Write[];
  /** Entries to store as they are. Their keys lie between the counters and the first file. */
  carriedOver?(rows: readonly number[]): AsyncIterable<readonly Write[]>;
  /** Stores all of the writes or, if they throw, none. `rows` has each source's, less those known so far to be bad. */
  store(writes: AsyncIterable<readonly Write[]>, rows: readonly number[]): Promise<void>;
}

interface LoadOutcome {
  /** False where bad rows were not to be skipped. */
  readonly stored: boolean;
  /** How many rows each source has, bad ones included. */
  readonly rows: readonly number[];
  readonly faults: Faults;
}

export const nothingStored: View = { get: () => undefined, scan: () => ({ key: '', record: '', next: () => false }) };

/** A `store` for a load that is only being tried. */
export async function discard(writes: AsyncIterable<unknown>): Promise<void> {
  for (const iterator = writes[Symbol.asyncIterator](); !(await iterator.next()).done;);
}

/** Thrown through the store, so that it keeps nothing. */
class Abandoned extends Error {}

export async function bulkLoad(request: LoadRequest): Promise<LoadOutcome> {
  await loadStemmers(request.schema.tables);
  const book = ruleBook(request.schema);
  const faults = new Faults(request.sources.length);
  const floors = new Map<Field, number>();
  for (const { kind } of request.sources) {
    const { auto } = kind;
    if (auto) floors.set(auto, await fetching(() => lastNumber(request.counters, auto)));
  }
  for (;;) {
    const pass = new LoadPass(request, book, faults, floors);
    try {
      const outcome = await pass.run();
      if (outcome) return outcome;
    } finally {
      pass.dispose();
    }
  }
}

class LoadPass {
  private readonly byKey: Sorter;
  private entries: Sorter;
  /** For the file that is being settled, if it has a word index. */
  private words: WordLoad | undefined;
  private readonly numberings: Map<Field, Numbering>;
  private readonly references: Reference[];
  private readonly mirroring: Mirroring | undefined;

  constructor(
    private readonly request: LoadRequest,
    private readonly book: RuleBook,
    private readonly faults: Faults,
    private readonly floors: Map<Field, number>,
  ) {
    this.byKey = new Sorter(request.budget);
    this.entries = new Sorter(request.budget);
    this.numberings = new Map([...floors].map(([field, last]) => [field, new Numbering(field, last)]));
    this.references = [...book.values()].flatMap((rules) => rules.references);
    const { schema, mirror, sources, budget } = request;
    const kinds = sources.map(({ kind }) => kind);
    this.mirroring = mirror && new Mirroring(schema, mirror, kinds, this.references, budget);
  }

  /** Gives nothing where another pass is needed. */
  async run(): Promise<LoadOutcome | undefined> {
    const { request, faults } = this;
    const rows: number[] = [];
    for (const [at, source] of request.sources.entries()) rows.push(await this.read(source, at));
    if ([...this.numberings.values()].some(({ collided }) => collided)) {
      for (const { field, floor } of this.numberings.values()) this.floors.set(field, floor);
      return undefined;
    }
    await this.mirroring?.addStoredTo(this.byKey);
    faults.spoilt = false;
    try {
      const goodRows = rows.map((count, at) => count - faults.placesIn(at).size);
      await request.store(this.writes(goodRows), goodRows);
      return { stored: true, rows, faults };
    } catch (error) {
      if (!(error instanceof Abandoned)) throw error;
      return request.skipBad ? undefined : { stored: false, rows, faults };
    }
  }

  dispose(): void {
    this.byKey.dispose();
    this.entries.dispose();
    this.mirroring?.dispose();
    this.words?.dispose();
  }

  private async read(source: RowSource, at: number): Promise<number> {
    const rules = this.book.get(source.kind) as Rules;
    const numbering = source.kind.auto && this.numberings.get(source.kind.auto);
    let count = 0;
    for await (const batch of source.rows()) {
      count += batch.length;
      for (const { place, row, faults } of batch) {
        const origin = this.faults.origin(at, place);
        if (this.faults.has(origin)) continue;
        if (faults?.length) for (const { field, reason } of faults) this.faults.add(origin, field, reason);
        else this.take(source, rules, row, origin, numbering);
      }
    }
    return count;
  }

  private take(
    { kind, defaulted }: RowSource,
    { references, closures }: Rules,
    row: Row,
    origin: number,
    numbering?: Numbering,
  ): void {
    const exhausted = numbering?.number(row);
    if (exhausted) return this.faults.add(origin, numbering?.field.name, exhausted);
    completeRow(kind, row, datePart(this.request.now), defaulted);
    const fault = rowFault(kind, row) ?? closures.find((file) => file.fault(row))?.fault(row);
    if (fault) return this.faults.add(origin, fault.field.name, fault.reason);
    const key = kind.keyOf(row);
    const record = kind.pack(row);
    const tooLarge = oversize(key, record);
    if (tooLarge) return this.faults.add(origin, undefined, tooLarge);
    this.byKey.add(key, carried.row(origin, record));
    for (const reference of references) {
      const need = carried.need(origin, this.references.indexOf(reference));
      for (const named of reference.keysNamedBy(row)) this.byKey.add(named, need);
    }
  }

  private get doomed(): boolean {
    return this.request.skipBad ? this.faults.spoilt : this.faults.rows > 0;
  }

  /** Once the load is doomed it goes on all the same, writing nothing, so that every bad row is found. */
  private async *writes(rows: readonly number[]): AsyncGenerator<readonly Write[]> {
    const { request } = this;
    const counted = [...this.numberings.values()].map(({ field, last }) => counterWrite(field, last));
    const idle = (request.countersCarriedOver ?? []).filter(({ key }) => !counted.some((write) => write.key === key));
    yield [...counted, ...idle].sort((a, b) => (a.key < b.key ? -1 : 1));
    if (request.carriedOver) yield* request.carriedOver(rows);
    // A file's entries come between its records and the next file's, so they wait in the sorter only until then.
    for await (const records of this.records()) {
      const batches = records === 'end of file' ? this.indexWrites() : [records];
      for await (const batch of batches) if (!this.doomed) yield batch;
    }
    if (this.doomed) throw new Abandoned();
    this.mirroring?.check();
  }

  private async *indexWrites(): AsyncGenerator<Write[]> {
    const indexes = [...this.book.values()].flatMap((rules) => rules.indexes);
    yield* entryWrites(this.takeEntries(), indexes, this.request.existing, this.faults);
    if (this.words && !this.doomed) yield* this.words.writes();
    this.words?.dispose();
  }

  private takeEntries(): Iterable<Entry[]> {
    const sorted = this.entries.sorted();
    this.entries = new Sorter(this.request.budget);
    return sorted;
  }

  private async *records(): AsyncGenerator<Write[] | 'end of file'> {
    const { schema } = this.request;
    const familyOf = (key: Bytes): Bytes => {
      const details = schema.details(key.charCodeAt(0));
      return details ? key.slice(0, details.headerKeyLength(key)) : key;
    };
    let setting: LoadSetting | undefined;
    for (let families of grouped(this.byKey.sorted(), familyOf)) {
      while (families.length > 0) {
        const file = families[0][0].key.charCodeAt(0);
        if (setting?.headers.kind.file.number !== file) {
          if (setting) yield 'end of file';
          setting = await this.settingFor(file);
          const { words } = setting.headers;
          this.words = words && new WordLoad(words, setting.view, this.request.budget);
        }
        const end = families.findLastIndex(([{ key }]) => key.charCodeAt(0) === file) + 1;
        yield await this.settle(setting, families.slice(0, end));
        families = families.slice(end);
      }
    }
    yield 'end of file';
  }

  private async settle(setting: LoadSetting, families: readonly Entry[][]): Promise<Write[]> {
    const writes: Write[] = [];
    const settlements = await mapFetching(families, (family) => [settleFamily(setting, family)]);
    for (const [at, { records, entries, words, faults }] of settlements.entries()) {
      this.mirroring?.observe(families[at], records);
      for (const record of records) writes.push(record);
      for (const { key, record } of entries) this.entries.add(key, record);
      if (words) this.words?.add(words);
      for (const { origin, field, reason, late } of faults) {
        this.faults.add(origin, field, reason);
        this.faults.spoilt ||= late === true;
      }
    }
    return writes;
  }

  private async settingFor(file: number): Promise<LoadSetting> {
    const { schema, existing, replace, howToReplace, now, sources } = this.request;
    const lacking = sources.map((source) => source.lacking?.() ?? []);
    const headers = schema.headers(file);
    const details = schema.details(file);
    const hasRecords = await fetching(() => existing.scan(headers.range).next());
    return {
      headers: this.book.get(headers) as Rules,
      details: details && this.book.get(details),
      references: this.references,
      view: hasRecords ? existing : nothingStored,
      replace,
      howToReplace,
      keptBy: (origin) => lacking[this.faults.locate(origin).source],
      now,
      placeOf: (origin) => {
        const { source, place } = this.faults.locate(origin);
        return sources[source].describe(place);
      },
    };
  }
}
