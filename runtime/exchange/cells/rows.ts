import type { Field } from '../../records/field.js';
import type { RecordKind } from '../../records/record-kind.js';
import { Misfit, type Row } from '../../values/value.js';
import { inputError, type CellLayout, type CellSource, type InputCell, type RawRecord } from '../format.js';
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
  /** Without their title's keys. */
  copies?: Row[];
  /** The same for records that are one title. */
  identity?: string;
}

interface Column {
  readonly position: number;
  readonly slot: number;
  readonly reader: CellReader;
}

/** Turns a source's records into Rows. At the first doubtful value it reads the whole source for evidence. */
export class RowMaker {
  private readonly columns: readonly Column[];
  private readonly copyColumns: readonly Column[];
  private surveyed = false;
  /** The cell in hand, for a message. */
  private place = 0;
  private column?: Column;

  constructor(
    private readonly kind: RecordKind,
    private readonly input: Input,
    private readonly source: CellSource,
    options: ReadOptions,
  ) {
    const columnsOf = (fields: readonly Field[], { positions }: CellLayout): Column[] =>
      fields.flatMap((field) => {
        const position = positions ? positions[field.slot] : field.slot;
        if (position === undefined) return [];
        return [{ position, slot: field.slot, reader: new CellReader(field, options, source.usualMark) }];
      });
    const { copies } = source;
    this.columns = columnsOf(kind.marcRecord ? [...kind.columns, kind.marcRecord] : kind.columns, source);
    const copyFields = copies?.kind.columns.filter((field) => !copies.link.includes(field)) ?? [];
    this.copyColumns = copies ? columnsOf(copyFields, copies) : [];
  }

  async rowsOf(records: readonly RawRecord[]): Promise<ReadRecord[]> {
    try {
      return records.map((record) => this.rowOf(record));
    } catch (error) {
      if (!(error instanceof Doubt)) throw error;
      if (this.surveyed) {
        const name = this.column?.reader.field.name;
        throw inputError(this.input, `${this.source.unit} ${this.place}, ${name}`, error.message);
      }
      await this.survey();
      return this.rowsOf(records);
    }
  }

  private rowOf({ place, cells, fault, copies, identity }: RawRecord): ReadRecord {
    const record: ReadRecord = { place, row: this.kind.blank(), faults: undefined };
    if (fault) return { ...record, faults: [{ reason: fault }] };
    this.place = place;
    this.fill(record.row, this.columns, cells, record);
    const copyKind = this.source.copies?.kind;
    if (copyKind && copies)
      record.copies = copies.map((own) => this.fill(copyKind.blank(), this.copyColumns, own, record));
    if (identity !== undefined) record.identity = identity;
    return record;
  }

  /** Faults go to `record`. */
  private fill(row: Row, columns: readonly Column[], cells: readonly InputCell[], record: ReadRecord): Row {
    for (let at = 0; at < columns.length; at++) {
      const { position, slot, reader } = columns[at];
      const cell = cells[position];
      if (cell === undefined || cell === '') continue;
      this.column = columns[at];
      const value = reader.read(cell);
      if (value instanceof Misfit) (record.faults ??= []).push({ field: reader.field.name, reason: value.reason });
      else row[slot] = value;
    }
    return row;
  }

  private async survey(): Promise<void> {
    this.surveyed = true;
    const spelt = [...this.columns, ...this.copyColumns].filter(
      ({ reader }) => !['text', 'code', 'flag'].includes(reader.field.type.kind),
    );
    const all = spelt.map(() => new Evidence());
    const isOfCopy = spelt.map((column) => this.copyColumns.includes(column));
    for await (const records of this.source.records()) {
      for (const { cells, fault, copies = [] } of records) {
        if (fault) continue;
        spelt.forEach(({ position, reader }, at) => {
          if (isOfCopy[at]) for (const own of copies) reader.observe(own[position], all[at]);
          else reader.observe(cells[position], all[at]);
        });
      }
    }
    spelt.forEach(({ reader }, at) => (reader.witnesses = { own: all[at], all }));
  }
}
