/**
 * MARC as text, which MarcEdit saves as .mrk. A field is a line, a backslash is a space in the leader, a control field or
 * an indicator, and a blank line ends the record.
 *
 *   =LDR  00000nam a2200000 a 4500
 *   =001  a1
 *   =245  10$aTides /$cAda Marsh.
 */
import { limits } from '../../limits.js';
import { quoted } from '../../values/value.js';
import { hexadecimal } from '../../wording.js';
import { inputError, recordLimit } from '../format.js';
import type { Input } from '../input.js';
import { firstFewNotes } from '../notes.js';
import type { ReadOptions } from '../options.js';
import { TextInput } from '../text/decode.js';
import { strayInMarc8 } from './encodings.js';
import { marc8Decoder } from './marc8.js';
import { bytesOfMnemonic } from './mnemonics.js';
import { isControlTag, type FoundRecord, type MarcField, type MarcRecord, type Subfield } from './record.js';

const signNames: Record<string, string> = { $: 'dollar', '\\': 'bsol', '{': 'lcub', '}': 'rcub' };

function escaped(text: string): string {
  return text.replace(/[$\\{}]|[^ -\uffff]/g, (sign) => `{${signNames[sign] ?? hexadecimal(sign.charCodeAt(0), 2)}}`);
}

/** The text is saved as UTF-8, so its leader is made to say so. */
export function recordMrk({ leader, fields }: MarcRecord): string {
  const withBackslashes = (text: string): string => escaped(text).replaceAll(' ', '\\');
  const lines = fields.map(({ tag, value, indicators = '', subfields }) => {
    const parts = subfields.map(([code, text]) => `$${code}${escaped(text)}`);
    return `=${tag}  ${withBackslashes(value ?? indicators.padEnd(2))}${parts.join('')}`;
  });
  return [`=LDR  ${leader.padEnd(24).replace(/(?<=^.{9})./, 'a')}`, ...lines, '', ''].join('\r\n');
}

const mnemonic = /\{(\w{2,9})\}/g;
const fieldLine = /^=([\dA-Za-z]{3})(?: {1,2}|\t|$)([^]*)/;

/** Reads the subfields of one field in turn. In a record that says it is Unicode, escapes and `&#x…;` are only text. */
function textReader(isUnicode: boolean, note: (what: string) => void): (text: string) => string | undefined {
  const decode = marc8Decoder((byte) => note(strayInMarc8(byte)));
  const byNumber = (character: string): string => `&#x${hexadecimal(character.codePointAt(0)!, 4)};`;
  const expanded = (text: string): string =>
    text.replace(mnemonic, (whole, name: string) => {
      const bytes = bytesOfMnemonic(name);
      if (bytes === undefined) note(`has ${whole}, which is no character that Carrel knows, and is kept as it stands`);
      return bytes ?? whole;
    });
  return (text) => {
    if (!isUnicode) return decode(expanded(text.replace(/[^\0-~]/gu, byNumber)));
    const needsMarc8 = [...text.matchAll(mnemonic)].some(([, name]) => (bytesOfMnemonic(name) ?? '') >= '\x80');
    return needsMarc8 ? decode(expanded(text.replace(/[^\0-%'-~]/gu, byNumber))) : expanded(text);
  };
}

function fieldOf(tag: string, data: string, read: (text: string) => string | undefined): MarcField | string {
  const unreadable = `field ${tag} has an accent with no letter after it, or a code that MARC-8 lacks`;
  if (isControlTag(tag)) {
    const value = read(data.replaceAll('\\', ' '));
    return value === undefined ? unreadable : { tag, value, subfields: [] };
  }
  const [start, ...parts] = data.split('$');
  const indicators = read(start.replaceAll('\\', ' ')) ?? '';
  if (indicators.length !== 2)
    return `field ${tag} does not start with two indicators and a $, as in "=${tag}  \\\\$a"`;
  const subfields: Subfield[] = [];
  for (const part of parts) {
    const value = read(part.slice(1));
    if (value === undefined) return unreadable;
    subfields.push([part.charAt(0), value]);
  }
  return { tag, indicators, subfields };
}

function parse(lines: readonly string[], note: (what: string) => void): MarcRecord | string {
  // Older programs fold a long field onto further lines.
  const unfolded = lines.join('\n').split(/\n(?==)/);
  let leader = '';
  const fields: MarcField[] = [];
  for (const folded of unfolded) {
    // Text that is copied from a web page may have no-break spaces throughout.
    const line = (folded[4] === '\xa0' ? folded.replaceAll('\xa0', ' ') : folded).replace(/ ?\n ?/g, ' ');
    const [, tag, data] = fieldLine.exec(line) ?? [];
    if (tag === undefined) return `${quoted(line)} does not start with a tag, such as "=245"`;
    if (tag === 'LDR' || tag === '000') {
      leader = data.replaceAll('\\', ' ').slice(0, 24);
      continue;
    }
    const read = textReader(leader[9] === 'a', (what) => note(`field ${tag} ${what}`));
    const field = fieldOf(tag, data, read);
    if (typeof field === 'string') return field;
    fields.push(field);
  }
  return { leader, fields };
}

export async function* readMrk(input: Input, options: ReadOptions): AsyncIterable<FoundRecord[]> {
  const note = firstFewNotes(options, 'more records have characters that cannot be read');
  let place = 0;
  let lines: string[] = [];
  let size = 0;
  const finish = (): FoundRecord[] => {
    const own = lines;
    lines = [];
    size = 0;
    if (own.length === 0) return [];
    place++;
    const record = parse(own, (what) => note(`record ${place}: ${what}`));
    return [{ place, record, original: () => [...own, '', ''].join('\r\n') }];
  };
  let afterBlank = false;
  for await (const batch of new TextInput(input, options).lines()) {
    const found: FoundRecord[] = [];
    for (const line of batch) {
      const isBlank = line.trim() === '';
      // Where records have leaders, a blank line that has slipped into one does not end it.
      const startsRecord = /^=(LDR|000)/.test(line) || (afterBlank && !/^=(LDR|000)/.test(lines[0] ?? ''));
      afterBlank = isBlank;
      if (isBlank) continue;
      if (startsRecord) found.push(...finish());
      lines.push(line);
      size += line.length;
      if (size > limits.recordBytes) throw inputError(input, `record ${place + 1}`, `it is over ${recordLimit}`);
    }
    yield found;
  }
  yield finish();
}
