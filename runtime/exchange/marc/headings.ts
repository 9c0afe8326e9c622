/** Subfields set as one heading, as in "Bees--Kenya--History" or "Aldous II, King of Marsh, 1701-1760". */

export const subdivisionMark = '--';

/** Whether a field names a person, a body, a subject or a series, and means nothing without its first subfield. */
export function isAccessPoint(tag: string, isUnimarc: boolean): boolean {
  return (isUnimarc ? /^(6[0-2]|7)/ : /^(1|6|7[0-5]|8[0-3])/).test(tag);
}

export function isSubdivided(tag: string, isUnimarc: boolean): boolean {
  return tag[0] === '6' || (tag[0] === '1' && !isUnimarc);
}

/** Leaves out the subfields that say how a heading bears on the item, such as "editor". */
export function belongsToHeading(tag: string, code: string, isUnimarc: boolean): boolean {
  if (!isAccessPoint(tag, isUnimarc)) return true;
  return !(isUnimarc ? 'op' : tag.endsWith('11') ? 'ijuw' : 'eiuw').includes(code);
}

/** What a cataloguer would put before a subfield. Many records leave it to the program that shows them. */
const marc21Joints: readonly (readonly [RegExp, string])[] = [
  [/^245b/, ' : '],
  [/^245[np]|^[167]10b/, '. '],
  [/^[1678]00[cd]/, ', '],
];
const unimarcJoints: typeof marc21Joints = [
  [/^(200|225)e/, ' : '],
  [/^(200|225)[hi]|^(601|71.)b/, '. '],
  [/^200a/, ' ; '],
  [/^(600|70.)[bcf]/, ', '],
];

/** What goes between the text so far and the next subfield. */
export function jointBefore(tag: string, code: string, before: string, text: string, isUnimarc: boolean): string {
  if (isSubdivided(tag, isUnimarc) && (isUnimarc ? 'jxyz' : 'vxyz').includes(code)) return subdivisionMark;
  if (text.startsWith(',')) return '';
  const joint = (isUnimarc ? unimarcJoints : marc21Joints).find(([pattern]) => pattern.test(tag + code))?.[1];
  const isPunctuated = (joint === '. ' ? /[,.:;=/?!]$/ : /[,:;=/]$/).test(before) || /^[(:;=]/.test(text);
  return joint && !isPunctuated ? joint : ' ';
}

/** An initial, an ellipsis or a usual abbreviation, whose full stop is its own. */
const ownStop =
  /(?:(?:^|[^\p{L}\p{M}'’])(?:\p{Lu}\p{M}*|Jr|Sr|St|Dr|Mrs?|Co|Inc|Ltd|Bros|Corp|Dept|etc|ed|cent)|\.)\.$/u;

/** How much of the text is left without the punctuation that closes it, or leads to the next subfield. */
export function lengthUnclosed(text: string): number {
  let end = text.length;
  while (end > 0 && ' ,:;=/'.includes(text[end - 1])) end--;
  if (text[end - 1] === '.' && !ownStop.test(text.slice(Math.max(0, end - 8), end))) end--;
  return text.slice(0, end).trimEnd().length || text.length;
}
