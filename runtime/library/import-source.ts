/** One input of an import, as the rows of a bulk load. */
import { CarrelError } from '../errors.js';
import { inputError } from '../exchange/format.js';
import type { Input } from '../exchange/input.js';
import { readRecords, type ReadOptions, type ReadRecord, type RecordSource } from '../exchange/read.js';
import { limits } from '../limits.js';
import type { RowFault } from '../loading/faults.js';
import type { RowSource } from '../loading/sources.js';
import type { CopyKind } from '../records/copies.js';
import { lastNumber } from '../records/counters.js';
import type { Field } from '../records/field.js';
import type { RecordKind } from '../records/record-kind.js';
import type { Schema } from '../records/schema.js';
import { fetching, type Snapshot } from '../storage/store.js';
import { counted } from '../wording.js';
import type { MarcMatching } from './import-marc.js';

export interface Import {
  readonly kind: RecordKind;
  readonly input: Input;
  readonly options?: ReadOptions;
}

interface ImportSetting {
  /** What may be loaded along with the input's own records. */
  readonly copyKinds: readonly CopyKind[];
  /** Set where stored records are replaced: what the user knows that choice as. */
  readonly replacing?: string;
  readonly signal?: AbortSignal;
  readonly skipsBad: boolean;
  readonly stored: Snapshot;
  readonly schema: Schema;
}

export async function* until<T>(signal: AbortSignal | undefined, batches: AsyncIterable<T>): AsyncIterable<T> {
  for await (const batch of batches) {
    signal?.throwIfAborted();
    yield batch;
  }
}

function autoKeyAmong(fields: readonly Field[]): Field | undefined {
  return fields.find(({ isKey, descriptor }) => isKey && descriptor.auto);
}

export class ImportSource implements RowSource {
  readonly kind: RecordKind;
  /** The latest reading of the input. */
  reading!: RecordSource;
  private readonly noted = new Set<string>();

  constructor(
    private readonly what: Import,
    private readonly setting: ImportSetting,
  ) {
    this.kind = what.kind;
  }

  get copies(): CopyKind | undefined {
    return this.reading.copies;
  }

  get mayBeStored(): boolean {
    return this.reading.mayBeStored;
  }

  async *rows(): RecordSource['batches'] {
    const { kind, input, options } = this.what;
    const note = (message: string): void => {
      if (!this.noted.has(message)) options?.note?.(message);
      this.noted.add(message);
    };
    this.reading = readRecords(kind, input, { ...options, note }, this.setting.copyKinds);
    let matching: MarcMatching | undefined;
    const noteBadRows = this.badRowLimit();
    for await (const batch of until(this.setting.signal, this.reading.batches)) {
      noteBadRows(batch);
      const { marc } = this.reading;
      if (marc)
        matching ??= new (await import('./import-marc.js')).MarcMatching(kind, marc.copies, input, this.setting);
      await matching?.match(batch);
      yield batch;
    }
    await (matching ? matching.conclude(note) : this.checkNumbered(note));
  }

  /** Each bad row is remembered, so an import that is already sure to fail does not read on without end. */
  private badRowLimit(): (batch: readonly ReadRecord[]) => void {
    let first: string | undefined;
    let count = 0;
    return (batch) => {
      if (this.setting.skipsBad) return;
      for (const { place, faults } of batch) {
        if (!faults?.length) continue;
        first ??= this.word({ place, ...faults[0] });
        if (++count <= limits.badRows) continue;
        const verdict = `More than ${counted(limits.badRows, 'row')} are bad, so the rest were not read, and nothing was stored`;
        throw new CarrelError('input', `${first}\n${verdict}`);
      }
    };
  }

  /** Rows without their `auto` key cannot be told from records that are stored already. */
  private async checkNumbered(note: (message: string) => void): Promise<void> {
    const { input } = this.what;
    const { replacing, stored } = this.setting;
    const ownKey = autoKeyAmong(this.reading.lacking());
    const key = ownKey ?? autoKeyAmong(this.reading.copies?.lacking() ?? []);
    if (!key) return;
    const cause = `there is no column for ${key.name}, so every ${ownKey ? 'row' : 'copy'}`;
    if (replacing) {
      const advice = `Start from an export, which has it, or do without ${replacing}`;
      throw inputError(input, undefined, `${cause} would be added again as a new record. ${advice}`);
    }
    const last = ownKey ? await fetching(() => lastNumber(stored, ownKey)) : 0;
    if (last > 0) note(`${input.name}: ${cause} is a new record, numbered after ${last}, even if its like is stored`);
  }

  lacking(kind: RecordKind): Field[] {
    const { copies } = this.reading;
    return kind === copies?.kind ? copies.lacking() : this.reading.lacking();
  }

  describe(place: number): string {
    return `${this.reading.unit} ${place}`;
  }

  word({ place, field, reason }: Omit<RowFault, 'source'>): string {
    return `${this.what.input.name}, ${this.describe(place)}${field ? `, ${field}` : ''}: ${reason}`;
  }
}
