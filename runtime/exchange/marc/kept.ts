/**
 * A whole MARC record as the value of a text field. This form is stored, so it must always be readable.
 *
 *   LDR=00000nam a2200000 a 4500|001=b1|245:10^aTides /$cAda Marsh.~952:  ^aMAIN^p30001|
 *
 *   | or ~    starts a field, and ~ one that became a copy. A last | ends the record
 *   #7        follows the tag of a copy whose key is not its position
 *   = or :    follows the tag of a control field, or of one with indicators and subfields
 *   $ or ^    starts a subfield, and ^ one that was taken into a field of the definition
 *   [ab]      a subfield's code, where it is not one character
 *   {7c}      a UTF-16 unit: one of these signs, a control character, or an accent that normalizing would alter
 *
 * So it is one printable line that survives what Carrel does to all text: trimming, and Unicode's NFC.
 */
import type { MarcField, MarcRecord, Subfield } from './record.js';

const signs = /[|~$^{]|[^ -~\xa0-\u2027\u202a-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

function numbered(text: string): string {
  return text.replace(/[^]/g, (unit) => `{${unit.charCodeAt(0).toString(16)}}`);
}

function escaped(text: string): string {
  return text.replace(signs, numbered);
}

function unescaped(text: string): string {
  if (!text.includes('{')) return text;
  return text.replace(/\{([\da-f]{1,4})\}/g, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
}

/** A tag or a code. */
function nameText(name: string): string {
  return /^\w*$/.test(name) ? name : name.replace(/\W/g, numbered);
}

function normalized(text: string): string {
  if (!/[\u0300-\uffff]/.test(text) || text.normalize('NFC') === text) return text;
  const mayChange = (character: string): boolean =>
    /[\p{M}\u1160-\u11ff]/u.test(character) || character.normalize('NFC') !== character;
  return text.replace(/[\u0300-\u{10ffff}]/gu, (character) => (mayChange(character) ? numbered(character) : character));
}

export function keptText({ leader, fields }: MarcRecord): string {
  const parts = [`LDR=${escaped(leader)}`];
  for (const { tag, value, indicators = '  ', subfields, isCopy, copyNumber } of fields) {
    parts.push(isCopy ? '~' : '|', nameText(tag), copyNumber === undefined ? '' : `#${copyNumber}`);
    parts.push(value === undefined ? ':' : '=', escaped(value ?? indicators));
    for (const [code, text, isTaken] of subfields) {
      parts.push(isTaken ? '^' : '$', /^\w$/.test(code) ? code : `[${nameText(code)}]`, escaped(text));
    }
  }
  parts.push('|');
  return normalized(parts.join(''));
}

function fieldOf(text: string): MarcField | undefined {
  const [head, ...parts] = text.split(/(?=[$^])/);
  const [, start, tag, number, sign, content] = /^([|~])([\w{}]*)(?:#(\d+))?([=:])([^]*)$/.exec(head) ?? [];
  if (!start || (sign === '=' && parts.length > 0)) return undefined;
  if (sign === '=') return { tag: unescaped(tag), value: unescaped(content), subfields: [] };
  const subfields: Subfield[] = [];
  for (const part of parts) {
    const [, code, longCode, value] = /^.(?:(\w)|\[([\w{}]*)\])([^]*)$/.exec(part) ?? [];
    if (value === undefined) return undefined;
    subfields.push([code ?? unescaped(longCode), unescaped(value), part[0] === '^']);
  }
  const field = { tag: unescaped(tag), indicators: unescaped(content), subfields, isCopy: start === '~' };
  return number ? { ...field, copyNumber: Number(number) } : field;
}

/** The record that a field with `marc "record"` holds. Undefined for text that is not in that form. */
export function keptRecord(text: string): MarcRecord | undefined {
  if (!text.startsWith('LDR=') || !text.endsWith('|')) return undefined;
  const [head, ...parts] = text.slice(0, -1).split(/(?=[|~])/);
  const fields = parts.map(fieldOf);
  return fields.every((field) => field !== undefined) ? { leader: unescaped(head.slice(4)), fields } : undefined;
}
