/**
 * What a `marc` option names: one place, or several with commas between them.
 *
 *   245a   050ab   500   001   008/07-10   LDR/06   650 heading   264b ind2=1   unimarc 100a/09-12
 */
import type { Descriptor } from './descriptors.js';

export interface MarcPlace {
  readonly tag: string;
  /** None means every lettered subfield. */
  readonly codes: string;
  /** Character positions in a control field, the leader or one subfield, from 0. */
  readonly span?: { readonly start: number; readonly end: number };
  /** For each of the two indicators, the characters that it may be. None means any. */
  readonly indicators: readonly [string, string];
  /** The subfields are set as a catalogue sets a heading. */
  readonly isHeading: boolean;
  /** It serves UNIMARC records only. */
  readonly isUnimarc: boolean;
}

export const leaderTag = 'LDR';

export const marcPlaceForms = '"245a", "050ab", "500", "008/07-10", "650 heading" or "264b ind2=1, 260b"';

/** The field that has `marc "record"` keeps the whole of the record that it was imported from. */
export function keepsMarcRecord({ marc }: Pick<Descriptor, 'marc'>): boolean {
  return marc === 'record';
}

export function isControlTag(tag: string): boolean {
  return tag.startsWith('00');
}

function onePlace(written: string): MarcPlace | undefined {
  const indicators: [string, string] = ['', ''];
  let isHeading = false;
  let isUnimarc = false;
  const rest = written.split(' ').filter((word, at, words) => {
    const [, which, characters] = /^ind([12])=([\da-z#]+)$/.exec(word) ?? [];
    if (which) indicators[Number(which) - 1] += characters.replaceAll('#', ' ');
    else if (word === 'heading') isHeading = true;
    else if (word === 'unimarc' && at < words.length - 1) isUnimarc = true;
    else return true;
    return false;
  });
  const found = /^(\w{3})([a-z\d]*)(?:\/(\d\d?)(?:-(\d\d?))?)?$/.exec(rest.join('').replaceAll('$', ''));
  if (!found) return undefined;
  const [, tag, codes, first, last = first] = found;
  const span = first ? { start: Number(first), end: Number(last) + 1 } : undefined;
  const isSound =
    isControlTag(tag) || tag === leaderTag
      ? codes === '' && !isHeading && indicators.join('') === ''
      : !span || (codes.length === 1 && !isHeading);
  return isSound && (!span || span.end > span.start)
    ? { tag, codes, span, indicators, isHeading, isUnimarc }
    : undefined;
}

/** Undefined where some place is not well written. */
export function marcPlaces(written: string): MarcPlace[] | undefined {
  const places = written.split(',').map(onePlace);
  return places.every((place) => place !== undefined) ? places : undefined;
}
