import type { RecordKind } from '../../records/record-kind.js';
import { Misfit, type Row } from '../../values/value.js';
import { inputError, type CellSource, type RawRecord } from '../format.js';
import type { Input } from '../input.js';
import type { ReadOptions } from '../options.js';
import { CellReader, Doubt } from './cell-reader.js';
import { Evidence } from './evidence.js';

export interface ReadRecord {
  /** Its line, row, record or card, from 1. */
  place: number;
  /** Absent and faulty values are undefined. */
  row: Row;
  /** A fault with no field is one of the whole record, whose row is then blank. */
  faults?: { field?: string; reason: string }[];
}

/** Turns a source's records into Rows. At the first doubtful value it reads the whole source for evidence. */
export class RowMaker {
  private readonly columns: readonly { position: number; slot: number; reader: CellReader }[];
  private surveyed = false;
  /** The cell in hand, for a message. */
  private place = 0;
  private column = 0;

  constructor(
    private readonly kind: RecordKind,
    private readonly input: Input,
    private readonly source: CellSource,
    options: ReadOptions,
  ) {
    this.columns = kind.columns.flatMap((field) => {
      const position = source.positions ? source.positions[field.slot] : field.slot;
      if (position === undefined) return [];
      return [{ position, slot: field.slot, reader: new CellReader(field, options, source.usualMark) }];
    });
  }

  async rowsOf(records: readonly RawRecord[]): Promise<ReadRecord[]> {
    try {
      return records.map((record) => this.rowOf(record));
    } catch (error) {
      if (!(error instanceof Doubt)) throw error;
      if (this.surveyed) {
        const { name } = this.columns[this.column].reader.field;
        throw inputError(this.input, `${this.source.unit} ${this.place}, ${name}`, error.message);
      }
      await this.survey();
      return this.rowsOf(records);
    }
  }

  private rowOf({ place, cells, fault }: RawRecord): ReadRecord {
    const record: ReadRecord = { place, row: this.kind.blank(), faults: undefined };
    if (fault) return { ...record, faults: [{ reason: fault }] };
    this.place = place;
    for (let at = 0; at < this.columns.length; at++) {
      const { position, slot, reader } = this.columns[at];
      const cell = cells[position];
      if (cell === undefined || cell === '') continue;
      this.column = at;
      const value = reader.read(cell);
      if (value instanceof Misfit) (record.faults ??= []).push({ field: reader.field.name, reason: value.reason });
      else record.row[slot] = value;
    }
    return record;
  }

  private async survey(): Promise<void> {
    this.surveyed = true;
    const spelt = this.columns.filter(({ reader }) => !['text', 'code', 'flag'].includes(reader.field.type.kind));
    const all = spelt.map(() => new Evidence());
    for await (const records of this.source.records()) {
      for (const { cells, fault } of records) {
        if (!fault) spelt.forEach(({ position, reader }, at) => reader.observe(cells[position], all[at]));
      }
    }
    spelt.forEach(({ reader }, at) => (reader.witnesses = { own: all[at], all }));
  }
}
