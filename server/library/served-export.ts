/** A whole file, as the server may send it. Unlike `carrel export`, this leaves out the hidden fields. */
import type { ExportFormatName } from '../../runtime/exchange/format-names.js';
import { writeExport } from '../../runtime/library/exporting.js';
import type { OpenLibrary } from '../../runtime/library/open-library.js';
import type { RecordKind } from '../../runtime/records/record-kind.js';
import type { TextOrBytes } from '../../runtime/values/bytes.js';
import type { Row } from '../../runtime/values/value.js';

export function servedExport(library: OpenLibrary, file: string, format: ExportFormatName): AsyncIterable<TextOrBytes> {
  const kind = library.schema.kindNamed(file);
  // With no column at all, importing the file again leaves the hidden values as they are.
  const columns = kind.columns.filter(({ descriptor }) => !descriptor.isHidden);
  const shown = Object.create(kind, { columns: { value: columns } }) as RecordKind;
  async function* rows(): AsyncGenerator<Row[]> {
    for await (const batch of exportRows(library, kind)) {
      yield batch.map((row) => row.map((value, slot) => (kind.fields[slot].descriptor.isHidden ? undefined : value)));
    }
  }
  return writeExport(library, shown, rows(), format);
}
