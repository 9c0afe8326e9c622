/** The parts of a bibliographic record that a small catalogue wants, in the order that it would list them. */

export interface UsualField {
  readonly heading: string;
  /** Its places in MARC 21, and in UNIMARC. Empty where that has none. */
  readonly marc21: string;
  readonly unimarc: string;
  /** Whether it is `repeated`. Left out, that depends on the records. */
  readonly isList?: boolean;
}

const usual: readonly (readonly [heading: string, marc21: string, unimarc: string, isList?: boolean])[] = [
  ['id', '001', '001', false],
  ['title', '245a', '200a', false],
  ['subtitle', '245b', '200e', false],
  ['part', '245np', '200hi', false],
  ['responsibility', '245c', '200f', false],
  ['author', '100 heading', '700 heading', false],
  ['corporateAuthor', '110 heading', '710 heading', false],
  ['meeting', '111 heading', '', false],
  ['contributors', '700abcdq heading', '701 heading, 702 heading', true],
  ['corporateContributors', '710ab heading', '711 heading, 712 heading', true],
  ['edition', '250a', '205a'],
  ['publicationPlace', '264a ind2=1# heading, 260a heading', '214a ind2=0# heading, 210a heading'],
  ['publisher', '264b ind2=1# heading, 260b heading', '214c ind2=0# heading, 210c heading'],
  ['publicationDate', '264c ind2=1# heading, 260c heading', '214d ind2=0# heading, 210d heading'],
  ['year', '008/07-10', '100a/09-12', false],
  ['language', '008/35-37', '101a', false],
  ['extent', '300a', '215a'],
  ['series', '490a heading, 440a heading', '225a heading'],
  ['isbn', '020a', '010a', true],
  ['issn', '022a', '011a'],
  ['lccn', '010a', ''],
  ['localClass', '099, 090ab, 092ab', '', false],
  ['lcClass', '050ab', '680ab'],
  ['deweyClass', '082a', '676a'],
  ['documentClass', '086a', ''],
  ['notes', '500a', '300a', true],
  ['summary', '520a', '330a'],
  ['personalSubjects', '600 heading', '600 heading', true],
  ['corporateSubjects', '610 heading', '601 heading', true],
  ['subjects', '650 heading', '606 heading', true],
  ['places', '651 heading', '607 heading', true],
  ['genres', '655 heading', '608 heading', true],
  ['keywords', '653a', '610a', true],
  ['links', '856u', '856u', true],
];

export const usualFields: readonly UsualField[] = usual.map(([heading, marc21, unimarc, isList]) => ({
  heading,
  marc21,
  unimarc,
  isList,
}));

/** Koha leaves 001 as it found it, and puts its own number for the record here. */
export const kohaNumber: UsualField = { heading: 'biblioNumber', marc21: '999c', unimarc: '', isList: false };
