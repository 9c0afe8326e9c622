/** Runs a report: over a snapshot, as a stream in any format, or inside a transaction, as text. */
import { assert, CarrelError } from '../errors.js';
import type { Evaluator } from '../evaluation/expressions.js';
import { newFrame, Records, Refused, type Frame, type FoundRecord } from '../evaluation/frame.js';
import { streamSelection, type Selected, type SortBudget } from '../evaluation/stream.js';
import { mapFetching } from '../storage/fetching.js';
import { fetching, type Snapshot } from '../storage/store.js';
import type { Value } from '../values/value.js';
import type { Watch } from '../watch.js';
import type { ReportFormat } from './format-names.js';
import type { Fonts } from './formats/fonts.js';
import type { PageWriter } from './formats/page-writer.js';
import { textWriter } from './formats/text.js';
import { writerFor } from './formats/writers.js';
import { Listing } from './listing.js';
import { bindParameters, readParameters } from './parameters.js';
import { hasBarcodes, planNamed } from './plan.js';
import { compileSpreadsheet } from './spreadsheet.js';
import type { TextOrBytes } from '../values/bytes.js';

export interface PrintOptions extends SortBudget {
  /** The report's parameters, as text or JSON values. */
  readonly with?: Readonly<Record<string, unknown>>;
  readonly format: ReportFormat;
  readonly today: number;
  /** The minute within today. By default, 00:00. */
  readonly now?: number;
  /** Needed for PDF. */
  readonly fonts?: Fonts;
  /** Hears of what could not be printed as it should, such as a character that no font has. By default the console does. */
  readonly warn?: (message: string) => void;
}

/** The parts of the file: bytes for PDF, and otherwise text. A wrong name or parameter is thrown before the first. */
export async function* printReport(
  evaluator: Evaluator,
  snapshot: Snapshot,
  name: string,
  options: PrintOptions,
): AsyncGenerator<TextOrBytes> {
  const plan = planNamed(evaluator, name);
  const { table } = plan;
  const { source } = table.query;
  assert(source.kind === 'file', 'a report of a whole file');
  const values = readParameters(evaluator, table, options.with ?? {});
  const frame = newFrame(new Records(snapshot), options.today, table.slots, options.now);
  try {
    const lacking = await fetching(() => bindParameters(evaluator, table, frame, values));
    if (lacking) throw new CarrelError('input', lacking);
    const batches = streamSelection(evaluator, snapshot, frame, { ...table.query, source }, table.lookups, options);
    if (options.format === 'csv') {
      const spreadsheet = compileSpreadsheet(evaluator, plan);
      yield spreadsheet.headings;
      for await (const batch of batches) {
        yield (await mapFetching(batch, (record) => [spreadsheet.row(frame, record)], frame.records.watch)).join('');
      }
    } else {
      const { format, fonts, today, warn = console.warn } = options;
      const document = { title: name, shape: table.page, hasBarcodes: hasBarcodes(table), fonts, today, warn };
      const listing = new Listing(plan, frame, warn);
      yield* printPages(listing, batches, await writerFor(format, document), frame.records.watch);
    }
  } catch (error) {
    throw error instanceof Refused ? new CarrelError('input', `${name} cannot be printed: ${error.message}`) : error;
  }
}

async function* printPages(
  listing: Listing,
  batches: AsyncIterable<Selected[]>,
  writer: PageWriter,
  watch: Watch,
): AsyncGenerator<TextOrBytes> {
  async function* completePages(): AsyncGenerator<TextOrBytes> {
    for (let page; (page = await fetching(() => listing.takePage()));) {
      yield writer.page(page);
      if (watch.shouldGiveWay()) await watch.giveWay();
    }
  }
  for await (const batch of batches) {
    const readings = await mapFetching(batch, (record) => [listing.read(record)], watch);
    // After a fetch this goes on from the record that needed it.
    let added = 0;
    while (added < readings.length) {
      if (watch.shouldGiveWay()) await watch.giveWay();
      await fetching(() => {
        do listing.add(readings[added]);
        while (++added < readings.length && !watch.shouldGiveWay());
      });
    }
    yield* completePages();
  }
  await fetching(() => listing.end());
  yield* completePages();
  const last = writer.end();
  if (last.length > 0) yield last;
}

/** The text of a report on the records as a transaction sees them. What stops the report refuses the transaction. */
export function reportText(
  evaluator: Evaluator,
  { records, today, now }: Frame,
  name: string,
  values: ReadonlyMap<string, Value>,
): string {
  const plan = planNamed(evaluator, name);
  const { table } = plan;
  const frame = newFrame(records, today, table.slots, now);
  const lacking = bindParameters(evaluator, table, frame, values);
  if (lacking) throw new Refused(lacking);
  const selected: Selected[] = [];
  const select = evaluator.query(table.query, table.lookups);
  select(frame, (filedUnder) => selected.push({ ...(frame.slots[table.query.slot] as FoundRecord), filedUnder }));
  const listing = new Listing(plan, frame);
  for (const record of selected) {
    records.watch.tick();
    listing.add(listing.read(record));
  }
  listing.end();
  const writer = textWriter();
  let text = '';
  try {
    for (let page; (page = listing.takePage());) {
      const written = writer.page(page);
      records.watch.tick();
      records.watch.grow(written.length);
      text += written;
    }
  } catch (error) {
    throw error instanceof CarrelError && error.code === 'input' ? new Refused(error.message) : error;
  }
  return text;
}
