/** Every message about a definition. docs/diagnostics.md lists the codes. */
import { codePointOf, counted } from '../../runtime/wording.js';

export function quoted(text: string): string {
  return `'${(text.length > 60 ? `${text.slice(0, 60)}…` : text).replace(/\p{Cc}/gu, ' ')}'`;
}

export function listed(words: readonly string[], conjunction: 'and' | 'or'): string {
  if (words.length > 12) return `${words.slice(0, 12).join(', ')} ${conjunction} others`;
  return words.length > 1 ? `${words.slice(0, -1).join(', ')} ${conjunction} ${words.at(-1)}` : words.join('');
}

const all = (names: readonly string[]): string => listed(names.map(quoted), 'and');
const suggest = (meant: string | undefined): string => (meant === undefined ? '' : ` Did you mean ${quoted(meant)}?`);

const usualTypes = ' The built-in types are text, number, decimal, money, date and flag.';

function character(mark: string): string {
  if (/[“”‘’„«»']/.test(mark)) return `Text goes between straight double quotes ("), not ${mark}.`;
  if (mark === '&' || mark === '|') return `Write ${mark === '&' ? "'and'" : "'or'"} in place of ${mark}.`;
  if (mark === '`') return 'Backticks go round one word, such as `today`.';
  if (/[\0\ufffd]/.test(mark)) return 'This is not readable text. Save the definition as UTF-8.';

  return `${/\p{C}/u.test(mark) ? `The invisible character ${codePointOf(mark)}` : quoted(mark)} has no meaning here. Remove it.`;
}

function comparisonAdvice(types: readonly string[]): string {
  const hasDatetime = types.includes('a date and time');
  if (hasDatetime && types.includes('a date')) return ' Use date(x) for its day alone, or write 2027-01-04T09:30.';
  if (hasDatetime && types.includes('a time')) return ' Use time(x) for its time alone.';
  if (hasDatetime) return ' Write a date and time as 2027-01-04T09:30, with no quotes.';
  if (types.includes('a time')) return ' Write a time as 09:30, with no quotes.';
  return types.includes('a date') ? ' Write a date as 2027-01-04, with no quotes.' : '';
}

export const catalogue = {
  // Reading the text
  'too-large': (bytes: number) => `A definition can be at most ${bytes / 1024 / 1024} MB.`,
  'too-deep': (levels: number) => `This is nested or chained more than ${levels} deep. Break it into parts.`,
  'unexpected-character': character,
  'unclosed-string': () => 'This text needs a closing " on the same line.',
  'unclosed-brace': () => 'This { needs a closing } inside the text. For a brace that is only text, write \\{.',
  'unclosed-comment': () => 'This comment needs a closing */.',
  'unclosed-block': () => 'A closing } is missing, here or further up.',
  'unknown-escape': () => 'In text, \\ goes only before ", { or another \\. For a backslash, write \\\\.',
  'plain-text-only': () => 'This text cannot have values in it. For a brace, write \\{.',
  'missing-system': () => "A definition starts with 'system' and a name, such as: system Library",
  'missing-else': (step: 'require' | 'refuse') =>
    step === 'require'
      ? `'require' must say what happens otherwise. Add: else refuse "…"`
      : "Without 'else' before it, this refuses every request.",
  'missing-number': (name: string, isTransaction: boolean, free?: string) =>
    `${quoted(name)} needs ${isTransaction ? "a code after its name: @, its file's number, - and a number of its own" : '# and a number after its name'}.` +
    (free ? ` ${free} is free.` : ''),
  'written-otherwise': (advice: string) => advice,
  'reserved-word': (word: string) => `${quoted(word)} is reserved. To use it as a name, write \`${word}\`.`,
  'misspelt-keyword': (word: string, meant: string) => `${quoted(word)} has no meaning here.${suggest(meant)}`,
  unexpected: (needed: string, found: string) => `Expected ${needed} here, not ${found}.`,
  unfinished: (needed: string) => `Expected ${needed} after this.`,
  'invalid-date': (text: string) => `${text} is not a date. Write a real day as YYYY-MM-DD.`,
  'invalid-time': (text: string) =>
    `${text} is not a time. Write one from 00:00 to 24:00 as HH:mm, or a real day and its time as YYYY-MM-DDTHH:mm.`,
  'out-of-range': (what: string, low: number | string, high: number | string) =>
    `${what} must be from ${low} to ${high}.`,
  'backward-range': () => 'This range ends before it starts.',

  // Names
  'unknown-name': (what: string, name: string, meant?: string) =>
    `There is no ${what} called ${quoted(name)}.${suggest(meant) || (what === 'type' ? usualTypes : '')}`,
  'unknown-field': (owner: string, name: string, meant?: string) =>
    `${owner} has no field called ${quoted(name)}.${suggest(meant)}`,
  'unknown-code': (code: string, codes: readonly string[], meant?: string) =>
    `${quoted(code)} is not one of the codes ${listed(codes, 'and')}.${suggest(meant)}`,
  'not-an-input': (name: string) =>
    `${quoted(name)} is not an input here. List it after 'input', or reach it through a record, as in item.${name}.`,
  'misplaced-name': (name: string, where: string) => `${quoted(name)} can be used only ${where}.`,
  'duplicate-name': (what: string, name: string) => `There is already ${what} called ${quoted(name)}.`,
  'duplicate-number': (number: string, owner: string) => `${number} already belongs to ${quoted(owner)}.`,
  'duplicate-code': (code: string) => `The code ${quoted(code)} is already in this list.`,
  'stated-twice': (what: string, advice: string = 'Keep one.') => `${what} is already stated. ${advice}`,
  circular: (name: string) => `${quoted(name)} leads back to itself.`,

  // Files and fields
  'invalid-block-size': () => 'A block is 256, 512, 1024, 2048 or 4096 bytes.',
  'missing-header': (file: string) => `${file} needs a header, such as: header { key #1 id : number(6) }`,
  'missing-key': (record: string, number: number) => `${record} needs a key, such as: key #${number} id : number(6)`,
  'missing-field-number': (name: string, free?: number) =>
    `${quoted(name)} needs a number.${free ? ` #${free} is free.` : ''}`,
  'wrong-field-number': (number: number, kind: string, numbers: string, free?: number) =>
    `#${number} is not a number for ${kind}: use ${numbers}.${free ? ` #${free} is free.` : ''}`,
  'invalid-type': (advice: string) => advice,
  'wrong-option': (option: string, suits: string) => `${quoted(option)} is only for ${suits}.`,
  'conflicting-options': (first: string, second: string) =>
    `${quoted(first)} and ${quoted(second)} cannot go together.`,
  'invalid-option': (advice: string) => advice,
  'unusable-marc-place': (forms: string) => `MARC cannot be read or written with this place. Write it like ${forms}.`,
  'invalid-picture': (picture: string, advice: string) => `${quoted(picture)} is not a picture. ${advice}`,
  'too-few-bits': (name: string, bits: number) => `${quoted(name)} needs at least ${counted(bits, 'bit')}.`,
  'does-not-fit': (name: string, reason: string) => `This does not fit ${quoted(name)}: ${reason}.`,
  'wrong-keys': (record: string, keys: readonly string[]) =>
    `${record} is found by ${counted(keys.length, 'key')}: ${all(keys)}.`,
  'wrong-field': (name: string, reason: string) => `${quoted(name)} cannot be used here: ${reason}.`,
  'empty-group': (name: string) => `The group ${quoted(name)} needs at least one field.`,
  'invalid-order': (advice: string) => advice,

  // Booking
  'schedule-without-detail': (file: string) => `${file} needs a detail to hold the bookings of its schedule.`,
  'missing-role': (roles: readonly string[]) => `The schedule must name a field for ${all(roles)}.`,
  'wrong-role': (role: string, needs: string) => `The field for ${quoted(role)} must be ${needs}.`,
  'copy-is-key': (name: string) => `'rearrange' moves bookings between copies, so ${quoted(name)} cannot be a key.`,
  'no-schedule': (file: string) => `${file} has no schedule, so its records cannot be booked.`,
  'no-search': (file: string, field: string) =>
    `${file} has no index of words for 'matching' to use. Give the file one, such as: search (${field})`,
  'unknown-language': (name: string, known: readonly string[]) =>
    `Carrel cannot find the stems of words in ${quoted(name)}. The choices are: ${known.join(', ')}.`,
  'needs-range': (file: string) =>
    `${file} is booked by the minute, so it has no day of use. Write: reserve … from start to end using …`,
  'minutes-unused': (calendar: string, file: string) =>
    `${calendar} counts minutes, which play no part here because ${file} is booked by whole days.`,
  'never-open': (name: string) => `The calendar ${quoted(name)} needs open days, such as: open Mon..Fri`,
  'open-all-day': (days: string) =>
    `No hours are given for ${days}, so it is open all day and night. If that is meant, write: hours ${days} 00:00..24:00`,
  'stays-closed': (day: string) =>
    `${day} stays closed, because 'closed' wins over 'open'. To open it, end that clause with: except ${day}`,
  'wrong-days': (word: string, takes: string) => `${quoted(word)} takes ${takes}.`,
  'unreadable-calendar': (path: string, reason: string) => `Cannot take days from ${quoted(path)}: ${reason}.`,

  // Transactions
  'wrong-file-number': (file: string, number: number) => `${file} is file ${number}, so the code starts @${number}.`,
  'missing-input': (library: number, names: readonly string[]) =>
    `Library ${library}'s message must always have ${all(names)}, as the plain one does.`,
  'unknown-given': (name: string) =>
    `Only 'library', the fields of the customer message and what an 'output' shows can be given, and ${quoted(name)} is none of those. To have it stay from one request to the next, declare: customer on FILE { input ${name} }`,
  'may-be-missing': (name: string) =>
    `${name} may be missing. Add else refuse "…" where it is found, or test that it 'is present'.`,
  'missing-fields': (record: string, names: readonly string[]) => `A new ${record} needs ${all(names)}.`,
  'missing-arguments': (report: string, names: readonly string[]) => `${report} needs ${all(names)}.`,
  'wrong-arguments': (name: string, takes: string) => `${quoted(name)} takes ${takes}.`,
  'nothing-to-amend': (record: string, option: 'tag' | 'column') =>
    `No field of ${record} can be chosen by this. Give each that may be amended a ${quoted(option)}.`,
  'no-auto-field': (record: string) => `${record} has no 'auto' field, so it has no next number.`,
  'needs-name': () => 'This value needs a name, as in: name = value',
  'misplaced-refuse': () => "'refuse' goes last, after the attempts that may give nothing.",
  'unchecked-reserve': () => `Nothing is said if no copy is free. Add: else refuse "…"`,
  'needless-else': () => "'add' gives a record or refuses by itself, so this is never tried.",
  'never-reached': () => 'This step never runs, because the one before it ends the transaction.',
  'hidden-output': (name: string) => `${quoted(name)} is hidden, so it is left out of the answer.`,
  'hidden-shown': (name: string, destination: string) =>
    `${quoted(name)} is hidden, but this puts its value in ${destination}.`,
  'let-in-loop': (name: string) =>
    `This makes a new ${quoted(name)} each time round, and the one outside the loop never changes. ` +
    'To add things up, use count(x in …) or sum(x.field for x in …).',
  'let-in-block': (name: string) =>
    `This makes a new ${quoted(name)} that nothing uses, and the one outside the braces never changes. ` +
    `To choose a value, write: let ${name} = if … then … else …`,
  'given-not-shown': (name: string, file: string, records?: string) =>
    `At a terminal ${quoted(name)} comes from the record last shown, and no transaction on ${file} can show it first. ` +
    (records ? `This can run only after ${records}.show or .list. ` : 'This can never run there. ') +
    "To have it typed, list it after 'input'.",
  'argument-out-of-range': (name: string, reason: string) => `This does not fit ${quoted(name)}: ${reason}.`,
  'unindexed-selection': (records: string, file: string, index?: string) =>
    `This is repeated, and each time it may read all of ${records}. ` +
    (index
      ? `Add to ${file}: ${index}`
      : "No index could narrow it: compare a field with '=', or work it out once, outside the loop."),

  // Expressions
  'wrong-type': (needed: string, found: string, advice?: string) =>
    `Expected ${needed} here, but this is ${found}.${advice ? ` ${advice}` : ''}`,
  'wrong-operands': (operator: string, left: string, right: string) =>
    `${quoted(operator)} cannot be used between ${left} and ${right}.` +
    (operator === '+' && left === 'text' ? ' To join text, write "{a}{b}".' : '') +
    (/[<>=]/.test(operator) ? comparisonAdvice([left, right]) : ''),
  'range-too-long': (length: number, most: number) => `This range has ${length} values, and the limit is ${most}.`,
  'too-many-digits': (digits: number) => `A number can have at most ${digits} digits.`,

  // Daily work
  'daily-input': (name: string) =>
    `Daily work is given no inputs, so ${quoted(name)} must be optional. Write '?' after it, or take it out.`,

  // Reports
  'off-the-page': (column: number, width: number) => `Column ${column} is outside the columns 1 to ${width}.`,
  'crossed-columns': (stop: number, start: number) => `This stops at column ${stop}, before it starts at ${start}.`,
  'page-too-small': (advice: string) => advice,
  'wrong-paper': (advice: string) => advice,
  'not-on-labels': (word: string) =>
    `A report on labels cannot have ${quoted(word)}, since each entry has a label to itself.`,
  'no-record-here': (name: string) => `${quoted(name)} belongs to one entry, and there is no entry at this place.`,

  // Roles
  'wrong-grant': (advice: string) => advice,
  'public-duty': (duty: string) =>
    `This would give anyone the duty ${quoted(duty)}. The public role can have no duties.`,
  'public-writes': (name: string) => `${name} changes records, and anyone may run it without signing in.`,

  // Scenarios
  'wrong-run': (name: string, isFile: boolean) =>
    isFile
      ? `${name} is a file. Say what to run on it: ${name}.add, .change, .delete, .show or .list.`
      : `${name} is a transaction, so no dot follows it. Write: run ${name} { … }`,
  'never-prints': (name: string) => `${name} has no 'print' step, so it prints nothing. For its rows, write 'gives'.`,
} satisfies Record<string, (...details: never[]) => string>;

export type Code = keyof typeof catalogue;
export type Details<C extends Code> = Parameters<(typeof catalogue)[C]>;

/** These leave the definition usable. */
export const warnings: ReadonlySet<Code> = new Set<Code>([
  'stays-closed',
  'open-all-day',
  'public-writes',
  'minutes-unused',
  'unchecked-reserve',
  'needless-else',
  'never-reached',
  'unusable-marc-place',
  'hidden-output',
  'hidden-shown',
  'unindexed-selection',
  'let-in-loop',
  'let-in-block',
  'given-not-shown',
  'argument-out-of-range',
]);
