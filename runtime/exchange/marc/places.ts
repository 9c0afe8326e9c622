/** The values that a record has at a place. */
import { leaderTag, type MarcPlace } from '../../tables/marc-places.js';
import { belongsToHeading, jointBefore, lengthUnclosed } from './headings.js';
import type { MarcField, MarcRecord, Subfield } from './record.js';

/** One value, and where it lies. */
export interface Found {
  readonly place: MarcPlace;
  readonly field: MarcField;
  /** None in a control field. */
  readonly subfields: readonly Subfield[];
  readonly text: string;
}

/** A subfield's share of a value. */
export interface Piece {
  readonly subfield: Subfield;
  readonly joint: string;
  readonly text: string;
}

/** The control characters that some records put round words that are not to be filed. */
const nonSortingMarks = /[\x88\x89\x98\x9c]/g;

export function isAt({ tag, indicators }: MarcPlace, field: MarcField): boolean {
  if (field.tag !== tag) return false;
  return indicators.every((allowed, at) => allowed === '' || allowed.includes(field.indicators?.[at] ?? ' '));
}

export function takesCode({ tag, codes, isHeading }: MarcPlace, code: string, isUnimarc: boolean): boolean {
  if (code.length !== 1) return false;
  return codes ? codes.includes(code) : code >= 'a' && (!isHeading || belongsToHeading(tag, code, isUnimarc));
}

export function piecesOf({ tag, isHeading }: MarcPlace, subfields: readonly Subfield[], isUnimarc: boolean): Piece[] {
  let before = '';
  return subfields.map((subfield, at) => {
    const text = subfield[1].replace(nonSortingMarks, '').trim();
    const joint = at === 0 ? '' : isHeading ? jointBefore(tag, subfield[0], before, text, isUnimarc) : ' ';
    before = text;
    const isClosing = isHeading && at === subfields.length - 1;
    return { subfield, joint, text: isClosing ? text.slice(0, lengthUnclosed(text)) : text };
  });
}

export function textOf(place: MarcPlace, subfields: readonly Subfield[], isUnimarc: boolean): string {
  return piecesOf(place, subfields, isUnimarc).reduce((whole, { joint, text }) => whole + joint + text, '');
}

function inSpan({ span }: MarcPlace, text: string): string {
  // A bar in a coded position means that nobody tried to code it.
  return (span ? text.slice(span.start, span.end).replace(/^\|+$/, '') : text).trim();
}

/** Each occurrence of one subfield is a value. Several subfields are joined into one value for each field. */
export function foundAt({ leader, fields }: MarcRecord, place: MarcPlace, isUnimarc: boolean): Found[] {
  const found: Found[] = [];
  const add = (field: MarcField, subfields: readonly Subfield[], text: string): void => {
    if (text !== '') found.push({ place, field, subfields, text });
  };
  for (const field of place.tag === leaderTag ? [{ tag: leaderTag, value: leader, subfields: [] }] : fields) {
    if (field.tag !== place.tag || !isAt(place, field)) continue;
    if (field.value !== undefined) {
      add(field, [], inSpan(place, field.value));
      continue;
    }
    const own = field.subfields.filter(([code, text]) => takesCode(place, code, isUnimarc) && text.trim() !== '');
    if (place.codes.length !== 1) add(field, own, textOf(place, own, isUnimarc));
    else for (const one of own) add(field, [one], place.span ? inSpan(place, one[1]) : textOf(place, [one], isUnimarc));
  }
  return found;
}
