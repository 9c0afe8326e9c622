/** What a table shows, as a spreadsheet: the same rows and columns, under the same headings. */
import { CarrelError } from '../errors.js';
import { writeRecords } from '../exchange/write.js';
import type { Field } from '../records/field.js';
import type { RecordKind } from '../records/record-kind.js';
import { mapFetching } from '../storage/fetching.js';
import type { Snapshot } from '../storage/store.js';
import { bytesFromArray, encodeUtf8 } from '../values/bytes.js';
import type { Row } from '../values/value.js';
import { fieldIn } from './column-filters.js';
import { fieldLabel, kindLabel } from './labels.js';
import { Presenter } from './shown-record.js';
import type { Sight } from './sight.js';
import { tableRecords } from './table-rows.js';
import type { TableFileQuery } from './table-views.js';
import type { SavedFile } from './views.js';

const mostRows = 100_000;
const mostMebibytes = 32;
/** Without it, Excel takes a CSV file for the machine's own code page. */
const byteOrderMark = encodeUtf8('\ufeff');

const mediaTypes = {
  csv: 'text/csv;charset=utf-8',
  xlsx: 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
};

/** A column that follows a reference's own, with the name of the record that it refers to. */
function nameColumn(field: Field, heading: string, slot: number): Field {
  const type = { kind: 'text' } as const;
  return {
    ...field,
    name: heading,
    slot,
    type,
    codes: undefined,
    descriptor: { ...field.descriptor, type, length: 0 },
  };
}

export async function tableFile(
  sight: Sight,
  snapshot: Snapshot,
  kind: RecordKind,
  query: TableFileQuery,
): Promise<SavedFile> {
  const { format } = query;
  if (format !== 'csv' && format !== 'xlsx') throw new CarrelError('input', 'format must be csv or xlsx');
  if (!Array.isArray(query.columns)) throw new CarrelError('input', 'columns must be a list of fields');
  const fields = [...new Set(query.columns.map((name) => fieldIn(sight, kind, name)))];
  const references = sight.referencesFrom(kind).filter(({ field }) => fields.includes(field));
  const columns = fields.flatMap((field) => {
    const own = { ...field, name: fieldLabel(field) };
    const at = references.findIndex((reference) => reference.field === field);
    if (at < 0) return [own];
    return [own, nameColumn(field, `${own.name} (${kindLabel(references[at].target)})`, kind.fields.length + at)];
  });
  const tooLarge = (limit: string): CarrelError =>
    new CarrelError(
      'input',
      `A table of more than ${limit} cannot be saved from here. Filter it, or export the whole file`,
    );

  const presenter = new Presenter(sight, snapshot);
  async function* rows(): AsyncGenerator<Row[]> {
    let count = 0;
    for await (const batch of tableRecords(presenter, snapshot, kind, query, mostRows + 1)) {
      if ((count += batch.length) > mostRows) throw tooLarge(`${mostRows} rows`);
      yield await mapFetching(batch, ({ row }) => [
        [...row, ...references.map((reference) => presenter.nameThrough(reference, row) || undefined)],
      ]);
    }
  }

  let content = format === 'csv' ? byteOrderMark : '';
  const shown = Object.create(kind, { columns: { value: columns } }) as RecordKind;
  for await (const part of writeRecords(shown, rows(), format)) {
    content += typeof part === 'string' ? encodeUtf8(part) : bytesFromArray(part);
    if (content.length > mostMebibytes * 2 ** 20) throw tooLarge(`${mostMebibytes} MB`);
  }
  return { fileName: `${kind.name}.${format}`, mediaType: mediaTypes[format], content: btoa(content), isBase64: true };
}
