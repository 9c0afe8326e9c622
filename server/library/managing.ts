/** The library thread's part in imports, forgetting and daily work. */
import { CarrelError } from '../../runtime/errors.js';
import { dateOrders, decimalMarks } from '../../runtime/exchange/options.js';
import { readClock, timeOn } from '../../runtime/library/clock.js';
import { dailyTransactions, nextRunOf, runDailyWork } from '../../runtime/library/daily-work.js';
import { forget } from '../../runtime/library/forgetting.js';
import { previewImport } from '../../runtime/library/import-preview.js';
import { importInputs } from '../../runtime/library/importing.js';
import type { Forgotten } from '../../runtime/history/shown.js';
import type { OpenLibrary } from '../../runtime/library/open-library.js';
import { readPrintout, readPrintouts, writePrintout, type Printout } from '../../runtime/library/printouts.js';
import { fileInput } from '../../runtime/node/inputs.js';
import { fetching, type View } from '../../runtime/storage/store.js';
import { isoDate } from '../../runtime/values/dates.js';
import { datetimeOf, isoDatetime } from '../../runtime/values/times.js';
import { labelFrom } from '../../runtime/views/labels.js';
import type { ImportChoices, ImportOutcome } from '../../runtime/views/managing.js';
import type { PrintoutList, PrintoutText } from '../../runtime/views/printouts.js';
import { outcomeOf, type LoggedOutcome } from '../log.js';
import { Rejection } from '../replies.js';
import type { Supervision } from './supervision.js';

function oneOf<T extends string>(name: string, given: string | undefined, choices: readonly T[]): T | undefined {
  if (given === undefined || choices.includes(given as T)) return given as T | undefined;
  throw new CarrelError('input', `${name} must be one of ${choices.join(', ')}`);
}

function existingPrintout(view: View, id: number): PrintoutText {
  const found = Number.isSafeInteger(id) && id > 0 ? readPrintout(view, id) : undefined;
  if (found) return found;
  throw new Rejection('unknown', 'There is no such printout. It may have been removed, being old');
}

export class Managing {
  constructor(
    private readonly currentLibrary: () => OpenLibrary,
    private readonly supervision: Supervision,
  ) {}

  /** `path` is where the upload has been saved. */
  async import(file: string, path: string, choices: ImportChoices, who: string | undefined): Promise<ImportOutcome> {
    const library = this.currentLibrary();
    const { name, replace, skipBad, preview, sheet, encoding } = choices;
    const notes: string[] = [];
    const options = {
      sheet,
      encoding,
      dateOrder: oneOf('dateOrder', choices.dateOrder, dateOrders),
      decimal: oneOf('decimal', choices.decimal, decimalMarks),
      today: isoDate(library.settings.today()),
      note: (note: string): void => void notes.push(note),
    };
    const wanted = { kind: library.schema.kindNamed(file), input: await fileInput(path, name), options };
    const called = { replace: '"Replace"', skipBad: '"Leave out bad rows"' };
    if (preview) return { ...(await previewImport(library, wanted, { replace, called })), notes };
    const { inputs, faults } = await importInputs(library, [wanted], { replace, skipBad, called, who });
    return { stored: inputs[0].stored, skipped: inputs[0].skipped, faults, notes };
  }

  forget(file: string, keys: readonly string[], who: string | undefined): Promise<Forgotten> {
    return forget(this.currentLibrary(), file, keys, who);
  }

  /** Runs one transaction for one day, if any is due. */
  async runDailyWork(): Promise<{ name: string; day: string; outcome: LoggedOutcome; failure?: string } | undefined> {
    const run = await runDailyWork(this.currentLibrary(), (name) => this.supervision.dailyWatch(name));
    if (!run) return undefined;
    const { answer } = run.result;
    return {
      name: run.name,
      day: run.day,
      outcome: outcomeOf(answer),
      failure: answer.ok ? undefined : answer.message,
    };
  }

  listPrintouts(): Promise<PrintoutList> {
    const library = this.currentLibrary();
    const { today, now } = readClock(library.settings);
    return this.consult((view) => ({
      printouts: readPrintouts(view).filter(({ keptUntil }) => keptUntil >= isoDate(today)),
      work: dailyTransactions(library).map((table) => ({
        transaction: table.name,
        label: table.label ?? labelFrom(table.name),
        next: isoDatetime(datetimeOf(nextRunOf(view, table, today, now).day, table.dailyAt)),
      })),
    }));
  }

  readPrintout(id: number): Promise<PrintoutText> {
    return this.consult((view) => existingPrintout(view, id));
  }

  collectPrintout(id: number, who: string | undefined): Promise<Printout> {
    const library = this.currentLibrary();
    return library.amend((overlay) => {
      const printout = { ...existingPrintout(overlay, id).printout, collected: { at: timeOn(library.settings), who } };
      writePrintout(overlay, printout);
      return printout;
    });
  }

  private consult<T>(read: (view: View) => T): Promise<T> {
    return this.currentLibrary().reading((snapshot) => fetching(() => read(snapshot)));
  }
}
