/** The library thread's part in imports, forgetting and daily work. */
import { readClock, timeOn } from '../../runtime/library/clock.js';
import { dailyTransactions, nextRunOf, runDailyWork } from '../../runtime/library/daily-work.js';
import { forget } from '../../runtime/library/forgetting.js';
import type { Forgotten } from '../../runtime/history/shown.js';
import type { OpenLibrary } from '../../runtime/library/open-library.js';
import { readPrintout, readPrintouts, writePrintout, type Printout } from '../../runtime/library/printouts.js';
import { fetching, type View } from '../../runtime/storage/store.js';
import { isoDate } from '../../runtime/values/dates.js';
import { datetimeOf, isoDatetime } from '../../runtime/values/times.js';
import { labelFrom } from '../../runtime/views/labels.js';
import type { ImportOutcome } from '../../runtime/views/managing.js';
import type { PrintoutList, PrintoutText } from '../../runtime/views/printouts.js';
import { outcomeOf, type LoggedOutcome } from '../log.js';
import { Rejection } from '../replies.js';
import { importUpload, type Upload } from './importing.js';
import type { Supervision } from './supervision.js';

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

  import(upload: Upload): Promise<ImportOutcome> {
    return importUpload(this.currentLibrary(), upload);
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
