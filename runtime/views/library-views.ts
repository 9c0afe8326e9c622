/** {@link Views} on an open library. It is cheap to make, so a server can make one for each caller. */
import { CarrelError } from '../errors.js';
import { isGivenLibrary } from '../library/given-library.js';
import type { OpenLibrary } from '../library/open-library.js';
import { reportFormats } from '../printing/format-names.js';
import type { Fonts } from '../printing/formats/fonts.js';
import type { RecordKind } from '../records/record-kind.js';
import { libraryInput } from '../transactions/inputs.js';
import { isoDate } from '../values/dates.js';
import { quoted } from '../values/value.js';
import { watchChanges } from './changes.js';
import { outlineOf, type May } from './outline.js';
import { objectIn, textIn } from './questions.js';
import { recordPage } from './record-pages.js';
import { reportFile } from './report-file.js';
import { timelineOf } from './timeline.js';
import type { Views } from './views.js';

export interface ViewOptions {
  /** What it refuses is left out of the outline and of every answer, and cannot be asked for. By default, nothing. */
  readonly may?: May;
  /** Fills the input `library` where a transaction is `given` it. */
  readonly library?: number;
  /** The caller cannot speak for another library: the input `library` is neither shown nor taken. */
  readonly libraryIsFixed?: boolean;
  /** Whose request ids these are. */
  readonly caller?: string;
  /** Without them there are no PDFs. */
  readonly fonts?: () => Fonts | Promise<Fonts>;
}

export function libraryViews(library: OpenLibrary, options: ViewOptions = {}): Views {
  const { schema, tables, executor, settings } = library;
  const { may = () => true, fonts, caller } = options;

  /** What may not be used is answered just as what is not there, so that its name is not given away. */
  function chosen<T extends { name: string }>(what: Parameters<May>[0], name: unknown, all: Iterable<T>): T {
    const wanted = textIn(`The ${what}'s name`, name);
    const found = [...all].find((each) => each.name === wanted && may(what, each.name));
    if (found) return found;
    throw new CarrelError('input', `There is no ${what} ${quoted(wanted)} that you may use`);
  }

  const isFilledIn = (name: string): boolean => options.library !== undefined && isGivenLibrary(executor, name);

  return {
    async outline() {
      const outline = outlineOf(library, may);
      const transactions = outline.transactions.map((transaction) => ({
        ...transaction,
        inputs: transaction.inputs.flatMap((input) => {
          if (input.name !== libraryInput || !isFilledIn(transaction.name)) return [input];
          return options.libraryIsFixed ? [] : [{ ...input, optional: true, default: String(options.library) }];
        }),
      }));
      const formats = reportFormats.filter((format) => fonts || format !== 'pdf');
      return { ...outline, transactions, today: isoDate(settings.today()), reportFormats: formats };
    },

    async run(asked) {
      const { name } = chosen('transaction', objectIn('The request', asked).name, executor.procedures.values());
      const fixed = options.libraryIsFixed && isFilledIn(name) ? { [libraryInput]: options.library } : {};
      const inputs = { ...objectIn('with', asked.with), ...fixed };
      const requestId = asked.requestId === undefined ? undefined : textIn('requestId', asked.requestId);
      const request = { name, inputs, requestId, caller, library: options.library, worded: true };
      const { result, changes } = await watchChanges(library, async () => (await library.submit([request]))[0]);
      const { answer, lines = [] } = result;
      return { answer, lines, changes: changes.filter(({ file }) => may('file', file)) };
    },

    async records(query) {
      const kind = chosen('file', objectIn('The query', query).file, schema.kinds);
      return library.reading((snapshot) => recordPage(schema, snapshot, kind, query));
    },

    async timeline(query) {
      const kind = chosen('file', objectIn('The query', query).file, schema.kinds);
      const mayRead = ({ name }: RecordKind): boolean => may('file', name);
      return library.reading((snapshot) => timelineOf(library, snapshot, kind, query, mayRead));
    },

    async report(query) {
      chosen('report', objectIn('The query', query).name, tables.reports);
      return reportFile(library, query, fonts);
    },
  };
}
