/** Words what stands in the way of a migration, with counts and sample records. */
import { streamRecords } from '../evaluation/stream.js';
import type { Faults } from '../loading/faults.js';
import type { Field } from '../records/field.js';
import type { RecordKind } from '../records/record-kind.js';
import type { Schema } from '../records/schema.js';
import type { Snapshot } from '../storage/store.js';
import { quoted } from '../values/value.js';
import { shownText } from '../values/write.js';
import { counted } from '../wording.js';
import type { Conversion } from './conversion.js';

const samplesShown = 5;

async function lossOf(snapshot: Snapshot, kind: RecordKind, field?: Field): Promise<string[]> {
  const samples: string[] = [];
  let count = 0;
  for await (const batch of streamRecords(snapshot, kind)) {
    for (const { row } of batch) {
      if (field && row[field.slot] === undefined) continue;
      if (count++ < samplesShown)
        samples.push(`  ${kind.describe(row)}${field ? `: ${quoted(shownText(field, row[field.slot]))}` : ''}`);
    }
  }
  if (count === 0) return [];
  const what = field ? `Removing ${kind.name}.${field.name} loses its value in` : `Removing ${kind.name} loses`;
  return [`${what} ${counted(count, 'record')}, such as:`, ...samples];
}

/** What is stored and has no place in the new layout. A field or file that holds nothing is no loss. */
export async function losses(
  stored: Schema,
  conversions: readonly Conversion[],
  snapshot: Snapshot,
): Promise<string[]> {
  const lines: string[] = [];
  for (const kind of stored.kinds) {
    const conversion = conversions.find((each) => each.stored === kind);
    for (const field of conversion ? conversion.dropped : [undefined])
      lines.push(...(await lossOf(snapshot, kind, field)));
  }
  return lines;
}

/** The records that the new layout would not take, by field. */
export async function misfits(
  faults: Faults,
  conversions: readonly Conversion[],
  snapshot: Snapshot,
): Promise<string[]> {
  const lines: string[] = [];
  for (const { count, samples } of faults.tallies.values()) {
    const [{ source, field }] = samples;
    const { stored, kind } = conversions[source];
    lines.push(`${field ? `${kind.name}.${field}` : kind.name} cannot take ${counted(count, 'record')}, such as:`);
    const last = Math.max(...samples.map(({ place }) => place));
    let place = 0;
    for await (const batch of streamRecords(snapshot, stored)) {
      for (const { row } of batch) {
        place++;
        for (const sample of samples)
          if (sample.place === place) lines.push(`  ${stored.describe(row)}: ${sample.reason}`);
      }
      if (place >= last) break;
    }
  }
  return lines;
}
