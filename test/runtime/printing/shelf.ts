/** A definition and its records, ready to print. */
import { compileDefinition } from '../../../language/compiler/compile.js';
import { Evaluator } from '../../../runtime/evaluation/expressions.js';
import { nodeFonts } from '../../../runtime/node/fonts.js';
import { printReport, type PrintOptions } from '../../../runtime/printing/report.js';
import { Schema } from '../../../runtime/records/schema.js';
import { openBlockStore } from '../../../runtime/storage/blocks/block-store.js';
import { MemoryDisk } from '../../../runtime/storage/memory-disk.js';
import type { Snapshot } from '../../../runtime/storage/store.js';
import { parseIsoDate } from '../../../runtime/values/dates.js';
import { readValue } from '../../../runtime/values/read.js';
import { Misfit } from '../../../runtime/values/value.js';

export const today = parseIsoDate('2027-01-04')!;

interface Shelf {
  readonly evaluator: Evaluator;
  readonly snapshot: Snapshot;
}

/** Records are listed by their kind's name. No index is written. */
export async function shelfOf(definition: string, records: Record<string, Record<string, unknown>[]>): Promise<Shelf> {
  const { tables, diagnostics } = await compileDefinition(definition);
  if (!tables) throw new Error(JSON.stringify(diagnostics));
  const schema = new Schema(tables);
  const writes = Object.entries(records).flatMap(([name, list]) => {
    const kind = schema.kindNamed(name);
    return list.map((values) => {
      const row = kind.fields.map((field) => {
        const value = readValue(field, values[field.name]);
        if (value instanceof Misfit) throw new Error(value.reason);
        return value ?? field.descriptor.default;
      });
      return { key: kind.keyOf(row), record: kind.pack(row) };
    });
  });
  writes.sort((a, b) => (a.key < b.key ? -1 : 1));
  const store = await openBlockStore(new MemoryDisk(), { tables: JSON.stringify(tables), blockBytes: 4096 });
  const empty = await store.snapshot();
  await store.commit(empty, writes);
  await empty.release();
  return { evaluator: new Evaluator(schema), snapshot: await store.snapshot() };
}

export async function printed(shelf: Shelf, name: string, options: Partial<PrintOptions> = {}): Promise<Buffer> {
  const all: PrintOptions = { format: 'text', today, fonts: nodeFonts(), ...options };
  const parts: Buffer[] = [];
  for await (const part of printReport(shelf.evaluator, shelf.snapshot, name, all)) parts.push(Buffer.from(part));
  return Buffer.concat(parts);
}
