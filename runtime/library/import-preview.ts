/** What an import would do, with nothing stored. */
import { readRecords } from '../exchange/read.js';
import type { AnswerRow } from '../transactions/answers.js';
import { jsonValue } from '../values/write.js';
import { importInputs, type Import, type ImportChoices, type Imported } from './importing.js';
import type { OpenLibrary } from './open-library.js';

const rowsShown = 8;

export interface ImportPreview {
  readonly stored: number;
  readonly skipped: number;
  readonly copies?: Imported['inputs'][number]['copies'];
  readonly faults: readonly string[];
  /** The fields that the input fills, and its first rows. A hidden field is named, and its values are not shown. */
  readonly fields: readonly string[];
  readonly rows: readonly AnswerRow[];
}

export async function previewImport(
  library: OpenLibrary,
  wanted: Import,
  choices: ImportChoices,
): Promise<ImportPreview> {
  const { kind, input, options } = wanted;
  const { inputs, faults } = await importInputs(library, [wanted], { ...choices, skipBad: true, dryRun: true });
  const { stored, skipped, copies, lacking } = inputs[0];
  const fields = kind.columns.filter((field) => !lacking.includes(field));
  const rows: AnswerRow[] = [];
  for await (const batch of readRecords(kind, input, { ...options, note: undefined }).batches) {
    for (const { row } of batch.slice(0, rowsShown - rows.length)) {
      const values = fields.flatMap(({ name, type, slot, descriptor }) => {
        const value = row[slot];
        return value === undefined || descriptor.isHidden ? [] : [[name, jsonValue(type, value)] as const];
      });
      rows.push(Object.fromEntries(values));
    }
    if (rows.length === rowsShown) break;
  }
  return { stored, skipped, copies, faults, fields: fields.map(({ name }) => name), rows };
}
