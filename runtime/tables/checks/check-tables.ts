/** Finds the first thing wrong with tables that came from outside: in their shape, and then in their meaning. */
import * as v from 'valibot';
import { columnNames } from '../descriptor-rows.js';
import { fromJsonForm, type JsonForm } from '../json-form.js';
import type { Tables } from '../tables.js';
import { checkCalendars } from './calendars.js';
import { Directory, distinct, Inconsistent } from './directory.js';
import { checkFiles } from './files.js';
import { checkReport } from './reports.js';
import { checkRoles } from './roles.js';
import { checkRow } from './rows.js';
import { tablesShape } from './table-shapes.js';
import { checkTransactions } from './transactions.js';

type Path = readonly string[];

const longestPath = 24;

/** Gives the place and the cause, or nothing if the runtime can obey these tables. */
export function faultInTables(value: unknown): string | undefined {
  let tables: Tables | undefined;
  try {
    const [issue] = v.safeParse(tablesShape, value, { abortEarly: true }).issues ?? [];
    if (issue) return `${placeText(value, issue.path?.map(({ key }) => String(key)) ?? [])}: ${issueText(issue)}`;
    const json = value as JsonForm;
    for (const file of json.files) file.fields.forEach(checkRow);
    tables = fromJsonForm(json);
    checkMeaning(tables);
    return undefined;
  } catch (error) {
    if (error instanceof Inconsistent) {
      const path = pathTo(error.part, tables ?? value) ?? [];
      return `${placeText(value, path.map(nameInJson))}: ${error.cause}`;
    }
    // The stack has run out. These checks use more of it than the runtime does.
    if (error instanceof RangeError) return 'an expression or step: it is nested too deeply';
    throw error;
  }
}

function checkMeaning(tables: Tables): void {
  const directory = new Directory(tables);
  distinct(tables.codes, 'name');
  for (const { entries } of tables.codes) distinct(entries, 'code');
  checkFiles(directory);
  checkCalendars(directory);
  distinct(tables.reports, 'name');
  for (const report of tables.reports) checkReport(directory, report);
  checkTransactions(directory);
  checkRoles(tables);
}

function issueText({ type, expected, received, input }: v.BaseIssue<unknown>): string {
  if (expected === 'never') return 'no such property is known';
  if (input === undefined) return 'it is missing';
  if (type === 'non_empty') return 'it is empty';
  const found = JSON.stringify(received.slice(0, 60)).slice(1, -1).replaceAll('\\"', '"');
  if (type === 'regex') return `${found} is not of the right form`;
  return `expected ${type === 'length' ? `${expected} items` : (expected ?? 'a whole number')}, and found ${found}`;
}

/** Of a descriptor's properties, only these two hold objects and have another name in JSON. */
function nameInJson(key: string): string {
  return key === 'onInput' || key === 'onOutput' ? columnNames[key] : key;
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}

function pathTo(part: object, within: unknown): Path | undefined {
  if (within === part) return [];
  for (const [key, inner] of isObject(within) ? Object.entries(within) : []) {
    const rest = pathTo(part, inner);
    if (rest) return [key, ...rest];
  }
  return undefined;
}

/** Such as `files[4] (Titles).fields[3] (shipDay).EFLDBIT`. */
function placeText(tables: unknown, path: Path): string {
  let text = '';
  let part = tables;
  for (const key of path.slice(0, longestPath)) {
    const inList = Array.isArray(part);
    part = isObject(part) ? part[key] : undefined;
    const name = isObject(part) ? (part.name ?? part.EFLDNAM) : undefined;
    text += inList ? `[${key}]${typeof name === 'string' && name ? ` (${name})` : ''}` : `.${key}`;
  }
  return text.slice(1).replace(/\p{Cc}/gu, '?') + (path.length > longestPath ? '…' : '');
}
