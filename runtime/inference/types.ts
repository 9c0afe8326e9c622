/** Chooses each column's type: the most useful one that takes every value unchanged. Text always does. */
import { limits } from '../limits.js';
import type { ValueKind } from '../values/constraints.js';
import { quoted } from '../values/value.js';
import { assumedMark } from '../exchange/cells/numbers.js';
import { topicOf } from '../exchange/grid/vocabulary.js';
import type { DecimalMark, ReadOptions } from '../exchange/options.js';
import type { Extent, Profile } from './profile.js';
import { hasRole, type ColumnRole } from './roles.js';

export interface Typing {
  readonly kind: ValueKind;
  /** As it is written, with the options that belong to it. A code's type is named later. */
  readonly text: string;
  readonly codes?: readonly string[];
  /** What parts the values, where a cell holds several. */
  readonly separator?: string;
  readonly doc?: string;
  /** Dates or amounts, kept as text because they can be read in two ways. */
  readonly doubtful?: boolean;
  /** `typed isbn`, so that values which are written differently may be one. */
  readonly isIsbn?: boolean;
}

export interface InferredField {
  readonly name: string;
  readonly typing: Typing;
  /** Absent for an `auto` key. */
  readonly profile?: Profile;
}

interface GuessSettings {
  readonly options: ReadOptions;
  readonly usualMark?: DecimalMark;
}

const textWidths = [10, 20, 30, 40, 60, 80, 100, 150, 200, 250, 300, 400, 500, 800, 1000];
const moneyDigits = 12;

function textTyping(profile: Profile, doc?: string): Typing {
  const { column, longest, filled, could } = profile;
  const is = (role: ColumnRole): boolean => hasRole(column.heading, role);
  const check = (['isbn', 'issn'] as const).find(
    (scheme) => profile.meaningful > 0 && could[scheme] && column.heading.toLowerCase().includes(scheme),
  );
  // MARC is written back as it was read, so there an ISBN keeps its form.
  if (check === 'isbn' && !column.marc) return { kind: 'text', text: 'text(13) typed isbn', isIsbn: true };
  if (check) return { kind: 'text', text: `text(${Math.max(check === 'isbn' ? 17 : 9, longest)}) check ${check}` };
  const least = is('anyTitle')
    ? 200
    : filled === 0 || is('prose')
      ? 60
      : is('growing') || is('shelf') || is('closed')
        ? 30
        : 0;
  const width = textWidths.find((each) => each >= Math.max(least, longest * 1.5));
  const filing = is('anyTitle') ? ' filing title' : is('dewey') ? ' filing dewey' : is('lc') ? ' filing lc' : '';
  return { kind: 'text', text: (width ? `text(${width})` : 'text') + filing, doc };
}

function numberTyping(profile: Profile, extent: Extent): Typing | undefined {
  const { heading } = profile.column;
  const { digits, places, writtenPlaces, negative } = extent;
  const [currency] = profile.currencies;
  const isMoney = currency !== undefined || (hasRole(heading, 'money') && (places > 0 || writtenPlaces === 2));
  if (profile.currencies.size > 1) return undefined;
  if (isMoney && places <= 2 && digits <= moneyDigits) {
    return { kind: 'money', text: 'money', doc: currency && `In ${currency}.` };
  }
  if ((extent.zerosMatter && !isMoney) || (profile.accounting && places === 0)) return undefined;
  const kept = places === 0 && writtenPlaces < 2 ? 0 : writtenPlaces;
  // A dozen digits with no point are a barcode or the like.
  if (digits + kept > limits.numberDigits || (kept === 0 && digits >= 12)) return undefined;
  const isYear = kept === 0 && digits <= 4 && hasRole(heading, 'year');
  const room = hasRole(heading, 'identifier') ? Math.max(6, digits + 2) : Math.max(3, digits + 1);
  const whole = isYear ? 4 : Math.min(room, limits.numberDigits - kept);
  const most = '9'.repeat(whole) + (kept > 0 ? `.${'9'.repeat(kept)}` : '');
  const range = negative ? ` in -${most}..${most}` : '';
  const doc = currency && `In ${currency}.`;
  return kept > 0
    ? { kind: 'decimal', text: `decimal(${whole + kept}, ${kept})${range}`, doc }
    : { kind: 'number', text: `number(${whole})${range}`, doc };
}

/**
 * A code refuses every value that this file happens to lack. So a list counts as closed only if its heading says that it
 * is, or if many records have brought no rare value.
 */
function codeTyping(profile: Profile): Typing | undefined {
  const { distinct, filled, longest, repeated, column } = profile;
  if (!distinct || distinct.size < 2 || longest > 24 || repeated || column.marc) return undefined;
  const is = (role: ColumnRole): boolean => hasRole(column.heading, role);
  const rarest = Math.min(...distinct.values());
  const isOpenEnded = (['prose', 'label', 'date', 'year', 'growing', 'tags', 'searched', 'author'] as const).some(is);
  const isClosed = is('closed') ? filled >= 12 && rarest >= 3 : filled >= 500 && rarest >= 10;
  const codes = [...distinct.keys()].sort();
  if (isOpenEnded || !isClosed || codes.some((code) => /[\p{Cc},;|]/u.test(code))) return undefined;
  return codes.some((code) => /\p{L}/u.test(code)) ? { kind: 'code', text: '', codes } : undefined;
}

/** Tags, subjects or authors that share a cell. A comma parts only tags, since names and subjects have their own. */
function listTyping(profile: Profile): Typing | undefined {
  const { column, listMarks, repeated, longest } = profile;
  const isTags = hasRole(column.heading, 'tags');
  const isList =
    isTags ||
    topicOf(column.heading) === 'subjects' ||
    /\b(authors?|subjects)$/i.test(column.heading) ||
    hasRole(column.heading, 'author');
  const separator = listMarks['|'] ?? listMarks[';'] ?? (isTags ? listMarks[','] : undefined);
  if (!isList || separator === undefined || repeated || column.marc) return undefined;
  const width = textWidths.find((each) => each >= Math.max(60, longest));
  return { kind: 'text', text: width ? `text(${width})` : 'text', separator };
}

/** In MARC only the coded positions are numbers. The rest is text, though one file may have only such as `1816.` */
function isTranscribed({ column: { marc } }: Profile): boolean {
  return marc !== undefined && !marc.includes('/');
}

function couldBeDate(profile: Profile): boolean {
  const { could, meaningful, compactDates, column } = profile;
  const is = (role: 'date' | 'label'): boolean => hasRole(column.heading, role);
  return (
    (could.date || could.datetime) &&
    meaningful > 0 &&
    !isTranscribed(profile) &&
    (is('date') || (!compactDates && !is('label')))
  );
}

/** A playing time of 12:30 is no time of day. */
function couldBeTime(profile: Profile): boolean {
  const { could, meaningful, bareTimes, column } = profile;
  if (!could.time || meaningful === 0 || isTranscribed(profile) || hasRole(column.heading, 'label')) return false;
  if (/length|duration|run(ning)?.?time|play|elapsed/i.test(column.heading)) return false;
  return !bareTimes || /time|start|begin|end|finish|open|clos|from|until|^to$/i.test(column.heading);
}

function couldBeNumber(profile: Profile): boolean {
  const { could, meaningful, column } = profile;
  return (
    could.number &&
    meaningful > 0 &&
    !hasRole(column.heading, 'label') &&
    !isTranscribed(profile) &&
    !couldBeDate(profile)
  );
}

/** A doubtful column stays text, which loses nothing, and a note says how to settle it. */
function inDoubt(profile: Profile, { options }: GuessSettings, cause: string, flag: string): Typing {
  options.note?.(`${quoted(profile.column.heading)} is kept as text, since ${cause}. To settle it, use ${flag}`);
  return { ...textTyping(profile, `Text, since ${cause}.`), doubtful: true };
}

function dateTyping(profile: Profile, setting: GuessSettings): Typing {
  const { doubtfulDate, shortYears, evidence } = profile;
  const { dateOrder, yearsFrom } = setting.options;
  const needsOrder = doubtfulDate !== undefined && !dateOrder && evidence.orders.length !== 1;
  const needsCentury = shortYears && yearsFrom === undefined;
  const kind = profile.could.date ? 'date' : 'datetime';
  if (!needsOrder && !needsCentury) return { kind, text: kind };
  const flags = [needsOrder && '--date-order dmy or mdy', needsCentury && '--years-from 1950 or another year'];
  const cause = needsOrder ? `the date ${doubtfulDate} is ambiguous` : 'its years have no century';
  return inDoubt(profile, setting, cause, flags.filter(Boolean).join(', and '));
}

/** Decides as an import will: by the flag, then the column's own numbers, then those of `witnesses`, then habit. */
function numericTyping(profile: Profile, witnesses: readonly Profile[], setting: GuessSettings): Typing | undefined {
  const { extents, evidence, doubtfulNumbers } = profile;
  const shown = evidence.marksAmong(witnesses.map((witness) => witness.evidence));
  let mark =
    setting.options.decimal ?? (doubtfulNumbers.length === 0 ? ([...evidence.marks][0] ?? 'point') : undefined);
  if (!mark && shown.length === 1) mark = shown[0];
  const places = extents.point?.writtenPlaces ?? 0;
  if (!mark && shown.length === 0 && doubtfulNumbers.every((text) => assumedMark(text, places, setting.usualMark)))
    mark = 'point';
  if (!mark)
    return inDoubt(profile, setting, `the number ${doubtfulNumbers[0]} is ambiguous`, '--decimal point or comma');
  const extent = extents[mark];
  return extent && numberTyping(profile, extent);
}

/** A spreadsheet shows a date that has lost its format as a count of days. The counts from 1954 to 2064 are looked for. */
function noteDayCounts(
  { column, could, meaningful, unrepeated, distinct, firstRepeated, extents }: Profile,
  { options }: GuessSettings,
): void {
  const [example = firstRepeated ?? ''] = unrepeated ?? distinct?.keys() ?? [];
  const isDated = hasRole(column.heading, 'date') || /^(added|acquired|bought|due|joined)$/i.test(column.heading);
  if (!isDated || !could.number || meaningful === 0 || extents.point?.digits !== 5 || !/^[2-5]\d{4}$/.test(example))
    return;
  const advice = "If they are a spreadsheet's counts of days, format the column as dates and save it again";
  options.note?.(`${quoted(column.heading)} holds numbers, such as ${example}, and not dates. ${advice}`);
}

export function chooseTypes(profiles: readonly Profile[], setting: GuessSettings): Typing[] {
  const numeric = new Map<Profile, Typing | undefined>();
  const candidates = profiles.filter(couldBeNumber);
  const selfEvident = candidates.filter(({ evidence }) => evidence.marks.size > 0);
  for (const profile of selfEvident) numeric.set(profile, numericTyping(profile, [], setting));
  const witnesses = selfEvident.filter((profile) => (numeric.get(profile)?.kind ?? 'text') !== 'text');
  for (const profile of candidates)
    if (!numeric.has(profile)) numeric.set(profile, numericTyping(profile, witnesses, setting));

  return profiles.map((profile): Typing => {
    if (profile.rounded && hasRole(profile.column.heading, 'label')) {
      const cause = `a spreadsheet has rounded its numbers, such as ${profile.rounded}, and their last digits are lost`;
      setting.options.note?.(`${quoted(profile.column.heading)} is kept as it stands, but ${cause}`);
    }
    noteDayCounts(profile, setting);
    if (couldBeTime(profile)) return { kind: 'time', text: 'time' };
    if (couldBeDate(profile)) return dateTyping(profile, setting);
    // A column that only ever says N may be a code, of which Y is not the other.
    const words = [...(profile.distinct?.keys() ?? [])];
    const isFlag = words.some((word) => word.length > 1) || words.length > 1;
    if (profile.could.flag && profile.meaningful > 0 && isFlag) return { kind: 'flag', text: 'flag' };
    return numeric.get(profile) ?? listTyping(profile) ?? codeTyping(profile) ?? textTyping(profile);
  });
}
