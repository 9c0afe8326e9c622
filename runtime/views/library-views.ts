/** {@link Views} on an open library. It is cheap to make, so a server can make one for each caller. */
import { CarrelError } from '../errors.js';
import { isGivenLibrary } from '../library/given-library.js';
import type { OpenLibrary } from '../library/open-library.js';
import { reportFormats } from '../printing/format-names.js';
import type { Fonts } from '../printing/formats/fonts.js';
import type { RecordKind } from '../records/record-kind.js';
import type { Snapshot } from '../storage/store.js';
import type { Duty } from '../tables/roles.js';
import { libraryInput } from '../transactions/inputs.js';
import { isoDate } from '../values/dates.js';
import { quoted } from '../values/value.js';
import { watchChanges } from './changes.js';
import { findWords, identify } from './finding.js';
import { grantsOf, historyPage } from './history-pages.js';
import { outlineOf } from './outline.js';
import { pulseOf } from './pulse.js';
import { objectIn, textIn } from './questions.js';
import { recordPage } from './record-pages.js';
import { reportFile } from './report-file.js';
import { Sight, type May } from './sight.js';
import { tableCount } from './table-count.js';
import { tableFile } from './table-file.js';
import { tablePage } from './table-pages.js';
import { timelineOf } from './timeline.js';
import type { Views } from './views.js';
import { wholeRecord } from './whole-record.js';

export interface ViewOptions {
  /** What it refuses is left out of the outline and of every answer, and cannot be asked for. By default, nothing. */
  readonly may?: May;
  /** Fills the input `library` where a transaction is `given` it. */
  readonly library?: number;
  /** The caller cannot speak for another library: the input `library` is neither shown nor taken. */
  readonly libraryIsFixed?: boolean;
  /** Whose request ids these are. */
  readonly caller?: string;
  /** The name of the person or program that runs each request. */
  readonly who?: string;
  /** Without them there are no PDFs. */
  readonly fonts?: () => Fonts | Promise<Fonts>;
}

export function libraryViews(library: OpenLibrary, options: ViewOptions = {}): Views {
  const { schema, tables, executor, settings } = library;
  const { may = () => true, fonts, caller, who } = options;
  const sight = new Sight(schema, may);

  /** What may not be used is answered just as what is not there, so that its name is not given away. */
  function chosen<T extends { name: string }>(what: Parameters<May>[0], name: unknown, all: Iterable<T>): T {
    const wanted = textIn(`The ${what}'s name`, name);
    const found = [...all].find((each) => each.name === wanted && may(what, each.name));
    if (found) return found;
    throw new CarrelError('input', `There is no ${what} ${quoted(wanted)} that you may use`);
  }

  /** Answers a question about one file, from one snapshot. */
  function ofFile<Query extends { readonly file: string }, Result>(
    answer: (sight: Sight, snapshot: Snapshot, kind: RecordKind, query: Query) => Promise<Result>,
  ): (query: Query) => Promise<Result> {
    return async (query) => {
      const kind = chosen('file', objectIn('The query', query).file, schema.kinds);
      return library.reading((snapshot) => answer(sight, snapshot, kind, query));
    };
  }

  function checkDuty(duty: Duty): void {
    if (!may('duty', duty)) throw new CarrelError('input', `That needs the duty "${duty}", which you do not have`);
  }

  const isFilledIn = (name: string): boolean => options.library !== undefined && isGivenLibrary(executor, name);

  return {
    async outline() {
      const outline = outlineOf(library, sight);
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

    pulse: () => pulseOf(library),

    async run(asked) {
      const { name } = chosen('transaction', objectIn('The request', asked).name, executor.procedures.values());
      const fixed = options.libraryIsFixed && isFilledIn(name) ? { [libraryInput]: options.library } : {};
      const inputs = { ...objectIn('with', asked.with), ...fixed };
      const requestId = asked.requestId === undefined ? undefined : textIn('requestId', asked.requestId);
      const expected = asked.expected === undefined ? undefined : objectIn('expected', asked.expected);
      const request = { name, inputs, expected, requestId, caller, who, library: options.library, worded: true };
      const { result, changes } = await watchChanges(library, async () => (await library.submit([request]))[0], sight);
      const { answer, lines = [], areSentences = [], entry } = result;
      return { answer, lines, areSentences, changes, entry };
    },
    async undo(asked) {
      checkDuty('undo');
      const { number, requestId } = objectIn('The request', asked);
      const resending = { requestId: requestId === undefined ? undefined : textIn('requestId', requestId), caller };
      const { answer, entry } = await library.undo(number, who, { files: grantsOf(sight), ...resending });
      return { answer, lines: [], areSentences: [], changes: [], entry };
    },
    async history(query) {
      checkDuty('history');
      const kind =
        objectIn('The query', query).file === undefined ? undefined : chosen('file', query.file, schema.kinds);
      return library.reading((snapshot) => historyPage(library, sight, snapshot, kind, query));
    },

    records: ofFile(recordPage),
    record: ofFile(wholeRecord),
    table: ofFile(tablePage),
    count: ofFile(async (...question) => ({ count: await tableCount(...question) })),
    tableFile: ofFile(async (...question) => {
      checkDuty('export');
      return tableFile(...question);
    }),
    timeline: ofFile((_, snapshot, kind, query) => timelineOf(library, snapshot, kind, query, sight)),
    identify: (query) => library.reading((snapshot) => identify(sight, snapshot, objectIn('The query', query))),
    find: (query) => library.reading((snapshot) => findWords(sight, snapshot, objectIn('The query', query))),

    async report(query) {
      chosen('report', objectIn('The query', query).name, tables.reports);
      return reportFile(library, query, fonts);
    },
  };
}
