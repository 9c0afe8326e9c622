/** What the standards say of particular tags, as far as reading and writing need it. */
import type { MarcPlace } from '../../tables/marc-places.js';

/** A record has at most one such field. */
export function isUnrepeatable(tag: string, isUnimarc: boolean): boolean {
  return (isUnimarc ? /^(00[135]|10.|200|7[012]0)$/ : /^(00[1358]|010|040|1..|24[035])$/).test(tag);
}

/** Who is chiefly responsible. A record has only one field with any of these tags. */
export function isMainEntry(tag: string, isUnimarc: boolean): boolean {
  return (isUnimarc ? /^7[012]0$/ : /^1(00|1[01]|30)$/).test(tag);
}

/** The tags in which systems put their copies: MARC 21's holdings, and the local ones. */
export function isHoldingsTag(tag: string): boolean {
  return /^(852|87[678]|89.|9..|[A-Za-z]..)$/.test(tag) && tag !== 'LDR';
}

/** Where blank indicators would be invalid, the ones that claim least. */
const marc21Indicators: Record<string, string | undefined> = {
  ...Object.fromEntries(['100', '700'].map((tag) => [tag, '1 '])),
  ...Object.fromEntries(['110', '111', '710', '711'].map((tag) => [tag, '2 '])),
  ...Object.fromEntries(['050', '650', '651', '655'].map((tag) => [tag, ' 4'])),
  ...{ '082': '04', '130': '0 ', '245': '00', '246': '3 ', '264': ' 1', '490': '0 ' },
  ...{ '600': '14', '610': '24', '856': '4 ' },
};
const unimarcIndicators: typeof marc21Indicators = {
  ...Object.fromEntries(['600', '700', '701', '702'].map((tag) => [tag, ' 1'])),
  ...Object.fromEntries(['601', '710', '711', '712'].map((tag) => [tag, '02'])),
  ...{ '101': '0 ', '200': '1 ', '225': '1 ', '856': '4 ' },
};

/** For a new field at this place. */
export function usualIndicators({ tag, indicators }: MarcPlace, isUnimarc: boolean): string {
  const usual = (isUnimarc ? unimarcIndicators : marc21Indicators)[tag] ?? '  ';
  return indicators
    .map((allowed, at) => (allowed === '' || allowed.includes(usual[at]) ? usual[at] : allowed[0]))
    .join('');
}

const subfieldOrders: Record<string, string | undefined> = { '245': 'anphbc', '200': 'ahibdefg' };

/** Whether, in a field with this tag, the lettered subfield `code` usually comes after `other`. */
export function comesAfter(tag: string, code: string, other: string): boolean {
  const order = subfieldOrders[tag] ?? '';
  if (order.includes(code) && order.includes(other)) return order.indexOf(code) > order.indexOf(other);
  return other >= 'a' && code > other;
}

/** Which indicator of a MARC 21 field counts the characters that are not filed. */
export function nonFilingIndicator(tag: string): 0 | 1 | undefined {
  if (/^(222|24[0235]|440|830)$/.test(tag)) return 1;
  return /^([167]30|740)$/.test(tag) ? 0 : undefined;
}
