/** Compares the tables that data was stored with against new ones, by file and field number. */
import { CarrelError } from '../errors.js';
import { analyserVersion } from '../search/analyser.js';
import { filingSignature, indexSignature } from '../tables/indexes.js';
import type { Descriptor, FileTable } from '../tables/descriptors.js';
import { searchSignature } from '../tables/search.js';
import type { Tables } from '../tables/tables.js';
import { plainText } from '../values/write.js';
import { filedAsIn, filingVersionsOf, storedFilingRules } from './filing-versions.js';
import type { StoredTables } from './stored-tables.js';

interface Difference {
  readonly message: string;
  /** A name has moved to another number, so its data would not follow it. */
  readonly suspect?: boolean;
}

export function storedFields(file: FileTable): Descriptor[] {
  return file.fields.filter((field) => field.part !== 'io');
}

/** What must be migrated. New names, files, transactions, reports and calendars need nothing, and are not here. */
export function differences(stored: StoredTables, wanted: Tables): Difference[] {
  const endsHistory = stored.historyDays !== undefined && wanted.historyDays === undefined;
  const ofFiles = stored.files.flatMap((before): Difference[] => {
    const file = before.number;
    const after = wanted.files.find(({ number }) => number === file);
    const namesake = wanted.files.find(({ name, number }) => name === before.name && number !== file);
    const moved = namesake
      ? [{ suspect: true, message: `${before.name} was file #${file} and is now #${namesake.number}` }]
      : [];
    if (!after) return [...moved, { message: `The file ${before.name} #${file} is removed` }];
    return [...moved, ...fileDifferences(stored, before, wanted, after)];
  });
  return endsHistory ? [...ofFiles, { message: 'The history is no longer kept' }] : ofFiles;
}

/** Whether the data can be used with `wanted` as it stands. A migration might still refile it. */
export function fitsLayout(stored: StoredTables, wanted: Tables): boolean {
  return differences(stored, filedAsIn(stored, wanted)).length === 0;
}

/** Data follows a number, so a new name on an old number takes over the old name's data, whether or not that was meant. */
export function renamings(stored: Tables, wanted: Tables): string[] {
  return stored.files.flatMap((before) => {
    const after = wanted.files.find(({ number }) => number === before.number);
    if (!after) return [];
    const lines: string[] = [];
    const recordsMove = (from: string, to: string): void => {
      if (from !== to) lines.push(`${from} is renamed: its records become those of ${to}`);
    };
    recordsMove(before.name, after.name);
    if (before.detail && after.detail)
      recordsMove(`${after.name}.${before.detail.name}`, `${after.name}.${after.detail.name}`);
    const oldFields = storedFields(before);
    for (const was of oldFields) {
      const name = successorOf(was, oldFields, storedFields(after))?.name;
      if (name === undefined || name === was.name) continue;
      lines.push(
        `${after.name}.${was.name} #${was.number} is renamed: the values of ${was.name} become those of ${name}`,
      );
    }
    return lines;
  });
}

/** Refuses data that has another layout. `what` names the data, and `advice` ends the message. */
export function refuseOtherLayout(stored: StoredTables, wanted: Tables, what: string, advice: string): void {
  const changes = differences(stored, filedAsIn(stored, wanted)).map(({ message }) => message);
  if (changes.length === 0) return;
  const found = [...renamings(stored, wanted), ...changes].map((line) => `\n  ${line}`);
  const written = stored.system === wanted.system ? 'another layout' : `the definition ${stored.system}`;
  throw new CarrelError('mismatch', `${what} was written with ${written}:${found.join('')}\n${advice}`);
}

function fileDifferences(stored: StoredTables, before: FileTable, wanted: Tables, after: FileTable): Difference[] {
  const found: Difference[] = [];
  const say = (message: string): number => found.push({ message });
  const old = storedFields(before);
  const now = storedFields(after);
  const named = ({ name, number }: Descriptor): string => `${after.name}.${name} #${number}`;
  if (before.detail && !after.detail) found.push({ message: `${after.name}.${before.detail.name} is removed` });

  for (const was of old) {
    const is = now.find((each) => each.number === was.number);
    const namesake = now.find(({ name, number }) => name === was.name && number !== was.number);
    if (namesake && !changesClass(was, namesake)) {
      const swapped = is && old.some(({ name, number }) => name === is.name && number === namesake.number);
      const hint = swapped ? `: it seems to have swapped numbers with ${is.name}` : '';
      found.push({
        suspect: true,
        message: `${after.name}.${was.name} was #${was.number} and is now #${namesake.number}${hint}`,
      });
    }
    const successor = successorOf(was, old, now);
    if (!successor) found.push({ message: `${named(was)} is removed` });
    else if (successor !== is)
      say(
        `${named(successor)} ${successor.isKey ? 'becomes a key' : 'is no longer a key'}, with the values of #${was.number}`,
      );
    const from = typeText(stored, was);
    const to = successor && typeText(wanted, successor);
    if (successor && from !== to) say(`${named(successor)} changes from ${from} to ${to}`);
    if (successor?.onInput.check?.asIsbn13 && !was.onInput.check?.asIsbn13)
      say(`Each ISBN in ${named(successor)} is rewritten as its 13 digits, without hyphens`);
  }
  for (const is of now) if (!old.some((was) => successorOf(was, old, now) === is)) say(`${named(is)} is added`);

  const indexes = (file: FileTable): Map<string, string> =>
    new Map(file.orders.filter((order) => order.stored).map((order) => [indexSignature(order), order.name]));
  const had = indexes(before);
  const has = indexes(after);
  for (const [signature, name] of had)
    if (!has.has(signature)) say(`The index ${name} of ${after.name} is removed or changed`);
  for (const [signature, name] of has)
    if (!had.has(signature)) say(`The index ${name} of ${after.name} is to be built`);
  const wordIndexChange = searchDifference(stored, before, after);
  if (wordIndexChange) say(`The word index of ${after.name} ${wordIndexChange}`);
  if (bookingRoles(before) !== bookingRoles(after)) say(`The schedule of ${after.name} has changed`);

  for (const rule of storedFilingRules(before)) {
    if (stored.filingVersions[rule] !== filingVersionsOf(wanted)[rule])
      say(`${after.name} is in the order of another version of \`filing ${rule}\``);
  }
  if (found.length === 0 && positions(before) !== positions(after))
    say(`The fields of ${after.name} lie at other bits`);
  return found;
}

function searchDifference(stored: StoredTables, before: FileTable, after: FileTable): string | undefined {
  if (!before.search) return after.search && 'is to be built';
  if (!after.search) return 'is removed';
  if (searchSignature(before.search) !== searchSignature(after.search)) return 'has changed, and is to be built again';
  const isCurrent = stored.analyserVersion === analyserVersion;
  return isCurrent ? undefined : 'was made by another version of Carrel, and is to be built again';
}

/** A field cannot become a key, or cease to be one, and keep its number. */
function changesClass(was: Descriptor, is: Descriptor): boolean {
  return was.isKey !== is.isKey && was.part === is.part;
}

/** The field that takes over a stored one's values: that with its number, unless its name has joined or left the key. */
export function successorOf(
  was: Descriptor,
  old: readonly Descriptor[],
  now: readonly Descriptor[],
): Descriptor | undefined {
  const follows = (from: Descriptor, to: Descriptor): boolean => to.name === from.name && changesClass(from, to);
  return (
    now.find((is) => follows(was, is)) ??
    now.find((is) => is.number === was.number && !old.some((other) => follows(other, is)))
  );
}

/** Everything about a field that decides what it may hold, much as a definition would say it. */
function typeText(tables: Tables, field: Descriptor): string {
  const { type, length, low, high, bits, onInput, packing, references, allowed, filing } = field;
  const codes = tables.codes.find(({ name }) => name === type.codes)?.entries.map(({ code }) => code);
  const size = type.kind === 'decimal' ? `(${length}, ${type.places})` : length > 0 ? `(${length})` : '';
  const { check } = onInput;
  return [
    codes
      ? `code { ${codes.join(', ')} }`
      : type.kind + (['text', 'number', 'decimal'].includes(type.kind) ? size : ''),
    field.hasRange && `in ${plainText(type, low ?? 0)}..${plainText(type, high ?? 0)}`,
    allowed && `in ${allowed.map((value) => plainText(type, value)).join(', ')}`,
    field.presenceBit !== undefined && 'optional',
    type.repeated && ['repeated', field.maxValues].join(' ').trim(),
    field.auto && 'auto',
    references &&
      `references #${references.file}${references.keys.length > 1 ? `[#${references.keys.join(', #')}]` : ''}`,
    check &&
      [
        'check',
        check.scheme,
        check.weights?.join(', '),
        check.modulus && `mod ${check.modulus}`,
        check.of && `of #${check.of.join(', #')}`,
      ]
        .filter(Boolean)
        .join(' '),
    field.isKey && filing && `filing ${filingSignature(filing)}`,
    field.isKey && onInput.upper && 'typed upper',
    check?.asIsbn13 && 'typed isbn',
    packing?.kind === 'characters' && 'fixed',
    packing?.kind === 'displacement' && `${packing.backwards ? 'before' : 'after'} #${packing.from}`,
    bits > 0 && `bits ${bits}`,
  ]
    .filter(Boolean)
    .join(' ');
}

function bookingRoles({ schedule }: FileTable): string {
  return [schedule?.copies, schedule?.copy, schedule?.from, schedule?.until, schedule?.out, schedule?.pinned].join();
}

function positions(file: FileTable): string {
  const fields = storedFields(file).map((field) => [
    field.startBit,
    field.presenceBit,
    field.low,
    field.high,
    field.packing,
  ]);
  return JSON.stringify([file.headerBits, file.detail?.bits, fields]);
}
