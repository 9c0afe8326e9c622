/** What must be kept true when a record of one kind is written. Worked out once for each kind. */
import { ClosureFile } from '../booking/closures.js';
import { scheduleOf, type Schedule } from '../booking/schedule.js';
import type { Index } from '../records/indexes.js';
import type { RecordKind } from '../records/record-kind.js';
import { referencesFrom, type Reference } from '../records/references.js';
import type { Schema } from '../records/schema.js';
import { wordIndexOf, type WordIndex } from '../search/word-index.js';
import type { Bytes } from '../values/bytes.js';
import type { Row } from '../values/value.js';

export class Rules {
  readonly indexes: readonly Index[];
  readonly words: WordIndex | undefined;
  readonly references: readonly Reference[];
  /** Of the file, for its headers as well as its details. */
  readonly schedule: Schedule | undefined;
  /** Each way in which some calendar is closed on the days that these records name. */
  readonly closures: readonly ClosureFile[];

  constructor(
    schema: Schema,
    readonly kind: RecordKind,
  ) {
    this.indexes = schema.indexesOn(kind);
    this.words = wordIndexOf(kind);
    this.references = referencesFrom(schema, kind);
    this.schedule = scheduleOf(schema.details(kind.file.number));
    const sources = kind.header ? [] : schema.tables.calendars.flatMap(({ closures }) => closures ?? []);
    this.closures = sources
      .filter(({ file }) => file === kind.file.number)
      .map((source) => new ClosureFile(schema, source));
  }

  /** The keys of the index entries that go with a record. */
  entryKeys(key: Bytes, row: Row): Bytes[] {
    const keys: Bytes[] = [];
    for (const index of this.indexes) for (const entry of index.entryKeys(key, row)) keys.push(entry);
    return keys;
  }
}

export type RuleBook = ReadonlyMap<RecordKind, Rules>;

export function ruleBook(schema: Schema): RuleBook {
  return new Map(schema.kinds.map((kind) => [kind, new Rules(schema, kind)]));
}

export function takenMessage(index: Index, holder: Bytes): string {
  const { kind, fields } = index;
  const names = fields.map(({ field }) => field.name).join(' and ');
  const isFolded = fields.some(({ filing }) => filing && filing.rule !== 'bytes' && filing.rule !== 'ebcdic');
  return `${kind.describe(kind.keysFrom(holder))} has the same ${names}${isFolded ? ', or one that files alike' : ''}`;
}
