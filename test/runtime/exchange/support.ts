import { compileDefinition } from '../../../language/compiler/compile.js';
import type { FormatName } from '../../../runtime/exchange/format-names.js';
import { bytesInput, type Input } from '../../../runtime/exchange/input.js';
import { readRecords, type ReadOptions, type RecordSource } from '../../../runtime/exchange/read.js';
import { writeRecords } from '../../../runtime/exchange/write.js';
import type { RecordKind } from '../../../runtime/records/record-kind.js';
import { Schema } from '../../../runtime/records/schema.js';
import type { Row } from '../../../runtime/values/value.js';
import { jsonValue, type JsonValue } from '../../../runtime/values/write.js';

export async function firstKind(definition: string): Promise<RecordKind> {
  const { tables, diagnostics } = await compileDefinition(definition);
  if (!tables || diagnostics.length > 0) throw new Error(`${JSON.stringify(diagnostics)}\n${definition}`);
  return new Schema(tables).kinds[0];
}

/** A file called Books, with these header fields. */
export function kindWith(fields: string): Promise<RecordKind> {
  return firstKind(`system Test file Books #1 { header { ${fields} } }`);
}

interface Reading {
  rows: Row[];
  /** The sound records, as a JSON export would give them. */
  records: Record<string, JsonValue>[];
  /** As "line 3, year: reason". */
  faults: string[];
  notes: string[];
  source: RecordSource;
}

export async function readInput(kind: RecordKind, input: Input, options: ReadOptions = {}): Promise<Reading> {
  const notes: string[] = [];
  const source = readRecords(kind, input, { ...options, note: (note) => notes.push(note) });
  const reading: Reading = { rows: [], records: [], faults: [], notes, source };
  for await (const batch of source.batches) {
    for (const { place, row, faults } of batch) {
      for (const { field, reason } of faults ?? []) {
        reading.faults.push(`${source.unit} ${place}${field ? `, ${field}` : ''}: ${reason}`);
      }
      if (faults) continue;
      reading.rows.push(row);
      const present = kind.columns.filter(({ slot }) => row[slot] !== undefined);
      reading.records.push(
        Object.fromEntries(present.map(({ name, type, slot }) => [name, jsonValue(type, row[slot]!)])),
      );
    }
  }
  return reading;
}

export function read(
  kind: RecordKind,
  data: string | Uint8Array,
  options?: ReadOptions,
  name = 'in',
): Promise<Reading> {
  return readInput(kind, bytesInput(name, data), options);
}

/** An input that arrives a few bytes at a time, so that every boundary falls inside something. */
export function dripping(data: string | Uint8Array, step: number): Input {
  const bytes = Buffer.from(data);
  return {
    name: 'in',
    async *chunks() {
      for (let at = 0; at < bytes.length; at += step) yield bytes.subarray(at, at + step);
    },
  };
}

export async function gathered(output: AsyncIterable<string | Uint8Array>): Promise<Buffer> {
  const pieces: Buffer[] = [];
  for await (const piece of output) pieces.push(Buffer.from(piece));
  return Buffer.concat(pieces);
}

export function write(kind: RecordKind, rows: readonly Row[], format: FormatName): Promise<Buffer> {
  async function* batches() {
    yield rows.slice(0, 1);
    yield rows.slice(1);
  }
  return gathered(writeRecords(kind, batches(), format));
}
