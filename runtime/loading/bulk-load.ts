/**
 * Stores any number of rows in one atomic step, in bounded memory. Imports and migrations both come this way.
 *
 * The rows are sorted by key, together with the keys that they name. One pass then settles each header with its
 * details and hands the records to the store, while their index entries and chart sheets go into a second sort, to follow.
 * The changes to a file's word index have a sort of their own, and come last.
 */
import type { SortBudget } from '../evaluation/stream.js';
import { counterWrite } from '../records/counters.js';
import type { Field } from '../records/field.js';
import type { RecordKind } from '../records/record-kind.js';
import type { Reference } from '../records/references.js';
import type { Schema } from '../records/schema.js';
import { loadStemmers } from '../search/stemming.js';
import { WordLoad } from '../search/word-load.js';
import { Sorter } from '../sorting/sorter.js';
import { mapFetching } from '../storage/fetching.js';
import { fetching, type Entry, type View, type Write } from '../storage/store.js';
import { ruleBook, type RuleBook, type Rules } from '../transactions/rules.js';
import type { Bytes } from '../values/bytes.js';
import { datePart } from '../values/times.js';
import { entryWrites } from './entries.js';
import { settleFamily, type LoadSetting } from './families.js';
import { Faults } from './faults.js';
import { grouped } from './grouping.js';
import { Intake } from './intake.js';
import { Mirroring, type MirrorRequest } from './mirroring.js';
import type { RowSource, SourceCount } from './sources.js';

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
  /** Stores all of the writes or, if they throw, none. There is a count for each source. */
  store(writes: AsyncIterable<readonly Write[]>, counts: readonly SourceCount[]): Promise<void>;
}

interface LoadOutcome {
  /** False where bad rows were not to be skipped. */
  readonly stored: boolean;
  /** How many rows each source has, bad ones included. */
  readonly rows: readonly number[];
  /** What was stored from each source. */
  readonly counts: readonly SourceCount[];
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
  private readonly intake: Intake;
  private readonly references: Reference[];
  private mirroring: Mirroring | undefined;

  constructor(
    private readonly request: LoadRequest,
    private readonly book: RuleBook,
    private readonly faults: Faults,
    private readonly floors: Map<Field, number>,
  ) {
    this.byKey = new Sorter(request.budget);
    this.entries = new Sorter(request.budget);
    this.references = [...book.values()].flatMap((rules) => rules.references);
    const { byKey, references } = this;
    const { counters, now } = request;
    this.intake = new Intake({ book, references, faults, byKey, counters, floors, today: datePart(now) });
  }

  /** Gives nothing where another pass is needed. */
  async run(): Promise<LoadOutcome | undefined> {
    const { request, faults, intake } = this;
    const { schema, mirror, sources, budget } = request;
    const read: (SourceCount & { rows: number })[] = [];
    for (const [at, source] of sources.entries()) read.push(await intake.read(source, at));
    if ([...intake.numberings.values()].some(({ collided }) => collided)) {
      for (const { field, floor } of intake.numberings.values()) this.floors.set(field, floor);
      return undefined;
    }
    const kinds = sources.flatMap(({ kind, copies }): RecordKind[] => (copies ? [kind, copies.kind] : [kind]));
    this.mirroring = mirror && new Mirroring(schema, mirror, kinds, this.references, budget);
    await this.mirroring?.addStoredTo(this.byKey);
    faults.spoilt = false;
    const badRows = (): number[] => sources.map((_, at) => faults.placesIn(at).size);
    const badBefore = badRows();
    let stored = true;
    try {
      await request.store(this.writes(read.map(({ records }) => records)), read);
    } catch (error) {
      if (!(error instanceof Abandoned)) throw error;
      if (request.skipBad) return undefined;
      stored = false;
    }
    const counts = badRows().map((bad, at) => ({
      records: read[at].records - (bad - badBefore[at]),
      copies: read[at].copies,
    }));
    return { stored, rows: read.map(({ rows }) => rows), counts, faults };
  }

  dispose(): void {
    this.byKey.dispose();
    this.entries.dispose();
    this.mirroring?.dispose();
    this.words?.dispose();
  }

  private get doomed(): boolean {
    return this.request.skipBad ? this.faults.spoilt : this.faults.rows > 0;
  }

  /** Once the load is doomed it goes on all the same, writing nothing, so that every bad row is found. */
  private async *writes(rows: readonly number[]): AsyncGenerator<readonly Write[]> {
    const { request } = this;
    const counted = [...this.intake.numberings.values()].map(({ field, last }) => counterWrite(field, last));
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
        // A title and its copies are settled apart, so some of them may have been passed on.
        const hasCopies = this.request.sources[this.faults.locate(origin).source].copies !== undefined;
        this.faults.spoilt ||= late === true || hasCopies;
      }
    }
    return writes;
  }

  private async settingFor(file: number): Promise<LoadSetting> {
    const { schema, existing, replace, howToReplace, now, sources } = this.request;
    const headers = schema.headers(file);
    const details = schema.details(file);
    const lacking = sources.map((source) => [headers, details].map((kind) => (kind && source.lacking?.(kind)) ?? []));
    const hasRecords = await fetching(() => existing.scan(headers.range).next());
    return {
      headers: this.book.get(headers) as Rules,
      details: details && this.book.get(details),
      references: this.references,
      view: hasRecords ? existing : nothingStored,
      replace,
      howToReplace,
      keptBy: (origin, kind) => lacking[this.faults.locate(origin).source][kind === headers ? 0 : 1],
      mayBeStored: (origin) => sources[this.faults.locate(origin).source].mayBeStored === true,
      now,
      placeOf: (origin) => {
        const { source, place } = this.faults.locate(origin);
        return sources[source].describe(place);
      },
    };
  }
}
