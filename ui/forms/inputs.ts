/** What the boxes of a form hold, and how that is sent. */
import type { FieldValue } from '../../runtime/transactions/answers.js';
import { isoDate, parseIsoDate } from '../../runtime/values/dates.js';
import type { FieldOutline, Taking } from '../../runtime/views/outline-views.js';
import type { ShownRecord } from '../../runtime/views/views.js';
import { ownValue } from '../parts/own-value.js';
import { dateOrder, decimalMark } from '../words/locale.js';

export type Inputs = Readonly<Record<string, string>>;

/** Stands between the values of a list. Nobody can type it. */
export const listJoint = '\0';

export function inputIn(inputs: Inputs, name: string): string {
  return ownValue(inputs, name) ?? '';
}

export function isBlank(text: string): boolean {
  return text.replaceAll(listJoint, '').trim() === '';
}

/** The inputs that have a value and pass the test. */
export function only(inputs: Inputs, isWanted: (name: string) => boolean = () => true): Inputs {
  return Object.fromEntries(Object.entries(inputs).filter(([name, value]) => !isBlank(value) && isWanted(name)));
}

/** A stored value, as its box holds it. */
export function boxText(value: FieldValue | undefined, field: FieldOutline): string {
  if (value === undefined) return '';
  if (Array.isArray(value)) return value.map((one) => boxText(one, field)).join(listJoint);
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  const text = typeof value === 'number' && field.places ? value.toFixed(field.places) : String(value);
  if (field.kind === 'datetime') return text.replace('T', ' ');
  return isFraction(field) && decimalMark() === ',' ? text.replace('.', ',') : text;
}

export function isFraction({ kind }: FieldOutline): boolean {
  return kind === 'money' || kind === 'decimal';
}

/** A date in figures is read in the reader's own order, and `+7` is a week from today. Anything else stays as it is. */
export function typedDate(text: string, today: string): string {
  if (/^[+-]\d{1,4}$/.test(text)) return isoDate((parseIsoDate(today) ?? 0) + Number(text));
  const figures = /^(\d{1,2})[./-](\d{1,2})[./-](\d{4})$/.exec(text);
  const order = dateOrder();
  if (!figures || order[2] !== 'year') return text;
  const part = (name: string): string => figures[order.indexOf(name) + 1].padStart(2, '0');
  const date = `${part('year')}-${part('month')}-${part('day')}`;
  return parseIsoDate(date) === undefined ? text : date;
}

/** A number may be typed as the pages show it, with marks between its thousands. Anything else stays as it is. */
function typedNumber(text: string): string {
  const isComma = decimalMark() === ',';
  const grouped = isComma
    ? /^-?[1-9]\d{0,2}(?:[.\s'’]\d{3})+(?:,\d+)?$/
    : /^-?[1-9]\d{0,2}(?:,\d{2})*(?:[,\s'’]\d{3})+(?:\.\d+)?$/;
  const plain = grouped.test(text) ? text.replace(isComma ? /[.\s'’]/g : /[,\s'’]/g, '') : text;
  return isComma && /^-?\d*,\d+$/.test(plain) ? plain.replace(',', '.') : plain;
}

function sentText(field: FieldOutline, typed: string, today: string): string {
  const text = typed.trim();
  if (field.kind === 'date' && !field.picture) return typedDate(text, today);
  return isFraction(field) || field.kind === 'number' ? typedNumber(text) : text;
}

/** Undefined for an empty box. */
export function sentValue(field: FieldOutline, text: string, today: string): string | string[] | undefined {
  if (isBlank(text)) return undefined;
  const values = text.split(listJoint).map((one) => sentText(field, one, today));
  return field.separator === undefined ? values[0] : values.filter(Boolean);
}

export function sentValues(
  fields: readonly FieldOutline[],
  inputs: Inputs,
  today: string,
): Record<string, string | string[]> {
  return Object.fromEntries(
    fields.flatMap((field) => {
      const value = sentValue(field, inputIn(inputs, field.name), today);
      return value === undefined ? [] : [[field.name, value]];
    }),
  );
}

export function lackingIn(fields: readonly FieldOutline[], inputs: Inputs): FieldOutline[] {
  return fields.filter(({ name, optional }) => !optional && isBlank(inputIn(inputs, name)));
}

/** What a record fills in, of a transaction or a report. Undefined if that does not take it. */
export function filledBy(takes: readonly Taking[], { file, values }: ShownRecord): Inputs | undefined {
  const pairs = takes
    .find((taking) => taking.file === file)
    ?.inputs.map(([input, field]) => [input, String([ownValue(values, field) ?? ''].flat()[0])]);
  return pairs?.every(([, value]) => value !== '') ? Object.fromEntries(pairs) : undefined;
}

/** The runtime starts a message about one input with the input's name, which its box makes needless. */
export function faultIn(message: string, fields: readonly FieldOutline[]): [field: FieldOutline, fault: string] | [] {
  const [, name, fault] = /^(?:[^\s:]+(?:\.|, parameter ))?([^\s:.]+): (.*)$/s.exec(message) ?? [];
  const field = fields.find((each) => each.name === name);
  return field ? [field, fault.charAt(0).toUpperCase() + fault.slice(1)] : [];
}
