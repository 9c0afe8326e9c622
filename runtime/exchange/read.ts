/** From a user's file, in any format, to checked Rows. */
import { assert } from '../errors.js';
import type { CopyKind } from '../records/copies.js';
import type { Field } from '../records/field.js';
import type { RecordKind } from '../records/record-kind.js';
import { RowMaker, type ReadRecord } from './cells/rows.js';
import type { CellSource } from './format.js';
import { WatchedInput, type Input } from './input.js';
import type { ReadOptions } from './options.js';
import { notingOnce, readerFor } from './recognise.js';

export type { ReadOptions, ReadRecord };

export interface RecordSource {
  readonly batches: AsyncIterable<ReadRecord[]>;
  /** "line", "row", "record" or "card". Valid once reading has begun. */
  readonly unit: string;
  /** The fields that the input has no place for. Valid once reading has ended. */
  lacking(): Field[];
  /** Set where records come with copies. Valid once reading has begun. */
  readonly copies: (CopyKind & { lacking(): Field[] }) | undefined;
  readonly mayBeStored: boolean;
  /** Valid once reading has begun. */
  readonly marc: CellSource['marc'];
  /** The given records as the input had them, under its headings and in its format. Text is in UTF-8. */
  rejects(places: ReadonlySet<number>): AsyncIterable<string | Uint8Array>;
  /** Without its dot. Valid once reading has begun. */
  readonly rejectsExtension: string;
}

/** Nothing is read until `batches` is. What spoils the whole input is thrown from there. */
export function readRecords(
  kind: RecordKind,
  input: Input,
  given: ReadOptions = {},
  copyKinds: readonly CopyKind[] = [],
): RecordSource {
  const options = notingOnce(input, given);
  let source: CellSource | undefined;
  const watched = new WatchedInput(input);

  async function* batches(): AsyncIterable<ReadRecord[]> {
    source = await (await readerFor(watched, options, kind)).open(kind, watched, options, copyKinds);
    const maker = new RowMaker(kind, input, source, options);
    for await (const records of source.records()) {
      options.progress?.(watched.bytesRead);
      if (records.length > 0) yield await maker.rowsOf(records);
    }
  }

  return {
    batches: { [Symbol.asyncIterator]: () => batches()[Symbol.asyncIterator]() },
    get unit(): string {
      return source?.unit ?? 'record';
    },
    get rejectsExtension(): string {
      return source?.rejectsExtension ?? 'txt';
    },
    lacking: () => kind.fields.filter((field) => !source?.supplies(field)),
    get copies(): RecordSource['copies'] {
      const copies = source?.copies;
      if (!copies) return undefined;
      const { kind, link } = copies;
      return {
        kind,
        link,
        lacking: () => kind.own.filter((field) => !link.includes(field) && !copies.supplies(field)),
      };
    },
    get mayBeStored(): boolean {
      return source?.mayBeStored === true;
    },
    get marc(): CellSource['marc'] {
      return source?.marc;
    },
    rejects(places): AsyncIterable<string | Uint8Array> {
      assert(source, 'records to be read before any is rejected');
      return source.rejects(places);
    },
  };
}
