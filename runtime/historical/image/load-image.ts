/** Turns the files of a 1968 image into a store's records, with every check that an import makes. */
import { CarrelError } from '../../errors.js';
import { readClock } from '../../library/clock.js';
import type { OpenLibrary } from '../../library/open-library.js';
import { bulkLoad, nothingStored } from '../../loading/bulk-load.js';
import type { RowSource, SourceRow } from '../../loading/sources.js';
import { counterWrite } from '../../records/counters.js';
import type { View } from '../../storage/store.js';
import { Misfit, type Row } from '../../values/value.js';
import { idText } from './logical-record.js';
import type { ImageFile } from './read-image.js';
import type { RecordFormat } from './record-format.js';

const batchRows = 1024;
const faultsListed = 10;

/** The headers of one file, or its details. */
class ImageSource implements RowSource {
  readonly kind: RowSource['kind'];
  /** An absent value stays absent. */
  readonly defaulted = [];

  constructor(
    readonly file: ImageFile,
    format: RecordFormat,
  ) {
    this.kind = format.kind;
  }

  async *rows(): AsyncGenerator<SourceRow[]> {
    const { format, records } = this.file;
    const wantsDetails = this.kind.header !== undefined;
    let batch: SourceRow[] = [];
    let header: { id: number; row: Row | Misfit | undefined } | undefined;
    for (const [place, record] of records.entries()) {
      const isDetail = record.id.detail > 0;
      if (!isDetail) header = { id: record.id.header, row: format.read(record) };
      const above = header?.id === record.id.header ? header.row : undefined;
      // A faulty header is reported once, without its details.
      if (isDetail !== wantsDetails || (isDetail && above instanceof Misfit)) continue;
      const row = isDetail ? format.read(record, above as Row | undefined) : above;
      if (row) batch.push(row instanceof Misfit ? { place, row: [], faults: [row] } : { place, row });
      if (batch.length < batchRows) continue;
      yield batch;
      batch = [];
    }
    yield batch;
  }

  describe(place: number): string {
    return `record ${idText(this.file.records[place].id)}`;
  }
}

/** `library` must be empty. Gives the number of records. */
export async function loadImage(files: readonly ImageFile[], library: OpenLibrary): Promise<number> {
  const { schema, store, settings } = library;
  const sources = files.flatMap((file) =>
    [file.format.headers, file.format.details].flatMap((format) => (format ? [new ImageSource(file, format)] : [])),
  );
  const { stored, rows, faults } = await library.writing((basis) =>
    bulkLoad({
      schema,
      sources,
      existing: nothingStored,
      counters: countersOf(files),
      replace: false,
      skipBad: false,
      now: readClock(settings).now,
      budget: settings,
      store: (writes) => store.load(basis, writes),
    }),
  );
  if (stored) return rows.reduce((sum, count) => sum + count, 0);
  const lines = faults
    .list()
    .slice(0, faultsListed)
    .map(({ source, place, field, reason }) => {
      const where = `${sources[source].file.place}, ${sources[source].describe(place)}`;
      return `${where}, ${field ? `${field}: ` : ''}${reason}\n`;
    });
  throw new CarrelError('damaged', `${lines.join('')}${faults.rows} of the image's records cannot be stored`);
}

function countersOf(files: readonly ImageFile[]): View {
  const writes = files.flatMap(({ format, label }) =>
    [format.headers, format.details].flatMap((of, at) => {
      const auto = of?.fields.find(({ descriptor }) => descriptor.auto);
      return auto && label ? [counterWrite(auto, label.lastNumbers[at])] : [];
    }),
  );
  return { ...nothingStored, get: (key) => writes.find((write) => write.key === key)?.record };
}
