/** Reads the iCalendar files that a definition names. This is the only part of compiling that waits. */
import * as ast from '../../generated/ast.js';
import { daysOfEvents, type CalendarDays } from './icalendar.js';

/** Gives the text of a file beside the definition, or undefined if there is none. */
export type ReadFile = (relativePath: string) => string | undefined | Promise<string | undefined>;

/** By the path as written. */
export type CalendarFiles = ReadonlyMap<string, CalendarDays>;

/** By text. An editor checks the definition at every keystroke, and expanding a century of events takes a while. */
const expanded = new Map<string, CalendarDays>();
const mostKept = 16;

export async function readCalendarFiles(definition: ast.Definition, readFile: ReadFile): Promise<CalendarFiles> {
  const clauses = definition.declarations.filter(ast.isCalendar).flatMap((calendar) => calendar.clauses);
  const named = clauses
    .filter(ast.isDayList)
    .flatMap(({ days, excepted }) => [...days, ...excepted].filter(ast.isCalendarFile));
  const files = new Map<string, CalendarDays>();
  for (const path of new Set(named.map((file) => file.path))) files.set(path, await daysIn(path, readFile));
  return files;
}

async function daysIn(path: string, readFile: ReadFile): Promise<CalendarDays> {
  let text: string | undefined;
  try {
    text = await readFile(path);
  } catch (error) {
    return { reason: `it cannot be read (${error instanceof Error ? error.message : String(error)})` };
  }
  if (text === undefined) return { reason: 'there is no such file beside the definition' };
  const days = expanded.get(text) ?? (await daysOfEvents(text));
  if (expanded.size >= mostKept) expanded.clear();
  expanded.set(text, days);
  return days;
}
