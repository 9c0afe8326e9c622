/**
 * Runs each `daily` transaction once for each day. The last day that it has run for is stored in the same commit as
 * its changes and its printouts, so neither a crash nor a second server can make it run twice, or not at all.
 *
 *   00 12   file, function     that day's number, in decimal
 */
import { dailySpace } from '../records/key-spaces.js';
import type { Overlay } from '../storage/overlay.js';
import { fetching, type View } from '../storage/store.js';
import type { TransactionTable } from '../tables/transactions.js';
import type { Result } from '../transactions/executor.js';
import type { Bytes } from '../values/bytes.js';
import { isoDate } from '../values/dates.js';
import { datetimeOf, timePart } from '../values/times.js';
import type { Watch } from '../watch.js';
import { readClock, timeOn } from './clock.js';
import type { OpenLibrary } from './open-library.js';
import { addPrintouts, type Printout } from './printouts.js';

const keptDays = 30;
/** A longer gap than a summer's holiday is more likely a wrong clock, and is not made up. */
const mostDaysCaughtUp = 100;
export const dailyWorker = 'daily work';

type DailyTable = TransactionTable & { readonly dailyAt: number };
type Printed = Pick<Printout, 'kind' | 'name'> & { readonly text: string };

export interface DailyRun {
  readonly name: string;
  readonly day: string;
  readonly result: Result;
}

/** In the order of their times. */
export function dailyTransactions({ tables }: OpenLibrary): DailyTable[] {
  const daily = tables.transactions.filter((table): table is DailyTable => table.dailyAt !== undefined);
  return daily.sort((a, b) => a.dailyAt - b.dailyAt);
}

function keyOf(table: DailyTable): Bytes {
  return dailySpace + String.fromCharCode(table.file, table.function);
}

/** Work that has never run begins today. `skipped` is the first of the days that are passed over, if any are. */
export function nextRunOf(
  view: View,
  table: DailyTable,
  today: number,
  now: number,
): { day: number; skipped?: number } {
  const record = view.get(keyOf(table));
  const day = record === undefined ? today : Number(record) + 1;
  if (Math.abs(day - today) <= mostDaysCaughtUp) return { day };
  const lastDue = timePart(now) >= table.dailyAt ? today : today - 1;
  return day < today ? { day: lastDue, skipped: day } : { day: today };
}

function printedBy({ name }: DailyTable, { answer, lines = [] }: Result): Printed[] {
  if (!answer.ok) return [{ kind: 'failure', name, text: answer.message }];
  const reports = (answer.printed ?? []).map(({ report, text }): Printed => ({ kind: 'report', name: report, text }));
  return lines.length > 0 ? [{ kind: 'answer', name, text: lines.join('\n') }, ...reports] : reports;
}

function runEarliest(library: OpenLibrary, overlay: Overlay, watchFor: (name: string) => Watch): DailyRun | undefined {
  const { executor, settings } = library;
  const { today, now } = readClock(settings);
  const waiting = dailyTransactions(library).map((table) => {
    const next = nextRunOf(overlay, table, today, now);
    if (overlay.get(keyOf(table)) === undefined) overlay.set(keyOf(table), String(next.day - 1));
    return { table, ...next, dueAt: datetimeOf(next.day, table.dailyAt) };
  });
  overlay.settle();
  const { table, day, skipped, dueAt } = waiting.reduce((first, each) => (each.dueAt < first.dueAt ? each : first));
  if (dueAt > now) return undefined;

  const { name } = table;
  const moment = { today: day, now: dueAt, minute: 0, time: timeOn(settings), who: dailyWorker };
  const result = executor.execute({ name, inputs: {}, worded: true }, overlay, moment, watchFor(name));
  // The server is stopping, and the next one will do it.
  if (result.interrupted?.reason === 'unavailable') throw result.interrupted;
  const printed = printedBy(table, result);
  if (skipped !== undefined) {
    const text = `It was not run for ${isoDate(skipped)} to ${isoDate(day - 1)}, which is more than ${mostDaysCaughtUp} days. Check the computer's date.`;
    printed.unshift({ kind: 'failure', name, text });
  }
  const dates = { day: isoDate(day), keptUntil: isoDate(today + keptDays) };
  addPrintouts(
    overlay,
    isoDate(today),
    printed.map((each) => ({ ...each, ...dates })),
  );
  overlay.set(keyOf(table), String(day));
  return { name, day: dates.day, result };
}

/** Runs the transaction that has been due the longest, for one day. Gives nothing once none is due. */
export async function runDailyWork(
  library: OpenLibrary,
  watchFor: (name: string) => Watch,
): Promise<DailyRun | undefined> {
  const { today, now } = readClock(library.settings);
  const needsWriting = (view: View): boolean =>
    dailyTransactions(library).some(
      (table) =>
        view.get(keyOf(table)) === undefined ||
        datetimeOf(nextRunOf(view, table, today, now).day, table.dailyAt) <= now,
    );
  if (library.store.storedTables === undefined || dailyTransactions(library).length === 0) return undefined;
  if (!(await library.reading((snapshot) => fetching(() => needsWriting(snapshot))))) return undefined;
  return library.amend((overlay) => runEarliest(library, overlay, watchFor));
}
