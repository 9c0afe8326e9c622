/** Which record is meant by what was typed or scanned into a box that takes a key. Nothing is ever guessed. */
import type { FieldOutline, Outline } from '../../runtime/views/outline-views.js';
import type { RecordLink, ShownRecord, Views } from '../../runtime/views/views.js';
import { fullPage } from '../shell/full-page.js';
import { fileNamed } from '../shell/outline.js';
import { inputIn, type Inputs } from './inputs.js';

const choicesOffered = 6;
const pagesSearched = 4;

/** `value` is the key that comes after the keys `under`. */
export interface TypedKey {
  readonly file: string;
  readonly under: readonly string[];
  readonly value: string;
}

/** With neither, the text is sent as it is, and the transaction says what it makes of it. */
export interface KeyMeaning {
  /** The one record that it can mean. */
  readonly record?: RecordLink;
  /** The user must choose. */
  readonly choices?: readonly ShownRecord[];
}

/** Undefined for an input that names no one record. */
export function typedKeyOf(field: FieldOutline, fields: readonly FieldOutline[], inputs: Inputs): TypedKey | undefined {
  if (!field.names || field.separator !== undefined) return undefined;
  const earlier = (name: string): string =>
    inputIn(inputs, name).trim() || (fields.find((each) => each.name === name)?.default ?? '');
  return { file: field.names.file, under: field.names.after.map(earlier), value: inputIn(inputs, field.name).trim() };
}

export async function recordOf(views: Views, { file, under, value }: TypedKey): Promise<ShownRecord | undefined> {
  return value === '' ? undefined : (await views.record({ file, keys: [...under, value] })).record;
}

/** Nobody types `B1001` or an ISBN as a word of a title, and a queue should not wait while that is checked. */
function isBarcode(text: string): boolean {
  return /^\S+$/.test(text) && /\d/.test(text) && (/\p{L}/u.test(text) || text.length >= 7);
}

/** Whether two codes seem to be of one series: they have the same letters or, with none, the same length and start. */
export function looksLike(one: string, other: string): boolean {
  const series = (code: string): string =>
    /^\d+$/.test(code) ? `${code.length} ${code[0]}` : code.toUpperCase().replace(/\d+/g, '0');
  return isBarcode(one) && series(one) === series(other);
}

/** The records that a barcode, a card or an ISBN picks out, in any file. */
export async function scannedRecords(views: Views, text: string): Promise<ShownRecord[]> {
  return (await views.identify({ text })).flatMap(({ record, isCounted }) => (isCounted ? [] : [record]));
}

/** The other records of its file that have `text`, which is this one's key, as a word of their title or name. */
export async function namesakesOf(
  views: Views,
  outline: Outline,
  keyed: ShownRecord,
  text: string,
): Promise<ShownRecord[]> {
  const { file, keys, id } = keyed;
  if (!fileNamed(outline, file)?.knownBy || isBarcode(text)) return [];
  const query = { file, under: keys.slice(0, -1), search: text, byName: true, limit: choicesOffered };
  return (await fullPage(views, query, Infinity)).records.filter((record) => record.id !== id);
}

export async function meaningOf(views: Views, outline: Outline, key: TypedKey): Promise<KeyMeaning> {
  const { file, under, value } = key;
  if (value === '' || fileNamed(outline, file)?.keys.length !== under.length + 1) return {};

  const keyed = await recordOf(views, key);
  if (keyed) {
    const namesakes = await namesakesOf(views, outline, keyed, value);
    return namesakes.length > 0 ? { choices: [keyed, ...namesakes] } : { record: keyed };
  }

  const scanned = under.length === 0 ? await scannedRecords(views, value) : [];
  const own = scanned.filter((record) => record.file === file);
  if (own.length > 0) return own.length === 1 ? { record: own[0] } : { choices: own };
  // A copy's barcode will do for its title.
  const linked = scanned.flatMap(({ links }) => Object.values(links).flat()).filter((link) => link.file === file);
  if (linked.length === 1) return { record: linked[0] };
  if (scanned.length > 0 || isBarcode(value)) return {};

  const { records } = await fullPage(views, { file, under, search: value, limit: choicesOffered }, pagesSearched);
  return records.length > 0 ? { choices: records } : {};
}

export interface SettledInputs {
  /** With each record's own key in place of whatever stood for it. */
  readonly inputs: Inputs;
  /** By input, the records that were looked up. */
  readonly records: ReadonlyMap<string, RecordLink>;
  /** The first input about which the user must choose. */
  readonly unclear?: string;
}

/** `typed` names the inputs that were not chosen from a list, and so may not be keys at all. */
export async function settleInputs(
  views: Views,
  outline: Outline,
  fields: readonly FieldOutline[],
  entered: Inputs,
  typed: ReadonlySet<string>,
): Promise<SettledInputs> {
  let inputs = entered;
  const records = new Map<string, RecordLink>();
  for (const field of fields) {
    const key = typedKeyOf(field, fields, inputs);
    if (!key || !typed.has(field.name)) continue;
    const { record, choices } = await meaningOf(views, outline, key);
    if (choices) return { inputs, records, unclear: field.name };
    if (!record) continue;
    records.set(field.name, record);
    inputs = { ...inputs, [field.name]: record.keys[key.under.length] };
  }
  return { inputs, records };
}
