/** What a column is for, as far as its heading tells. */
import { wordsOf } from './names.js';

const roles = {
  /** Digits that are a label and not an amount. */
  label:
    /\b(is[bs]n\d*|ean|upc|lccn|oclc|doi|barcode|bar code|dewey|ddc|udc|class\w*|call|shelf ?mark|zip|post(al)? ?code|(tele)?phone|tel|fax|mobile|version)\b/,
  identifier:
    /\b(id|identifier|key|barcode|accession|acc|ref|reference|number|no|nr|code|is[bs]n\d*|sku)( \d+)?$|^(id|accession)\b/,
  /** Numbers that many records may come to have in common. */
  shared: /\b((tele)?phone|tel|fax|mobile|zip|post(al)?|volume|vol|issue|edition|room|copies|quantity|qty|pages)\b/,
  money: /\b(price|cost|fees?|fines?|amount|paid|balance|budget|prix|preis|precio|prezzo)\b/,
  title: /(^|\b(book|main|publication|item|film|journal) )(title|titre|titel|t[ií]tulo|titolo)$/,
  anyTitle: /\b(title|titre|titel|t[ií]tulo|titolo)$/,
  name: /^(full |last |family )?(name|surname|nom)$/,
  author: /\b(authors?|creator|writer|director|composer|artist|auteurs?|autore?|verfasser)$/,
  /** Besides titles, names and authors, what a record is looked for by. */
  searched:
    /\b(subtitle|series|subjects?|keywords?|tags?|editors?|illustrators?|contributors|responsibility|meeting|(first|given) name|forename)$/,
  publisher: /^publisher( name)?$/,
  year: /\b(year|ann[ée]e|jahr|año)$/,
  date: /\b(date|day|datum|fecha)\b/,
  dewey: /\b(dewey|ddc)\b/,
  lc: /\b(lcc|lc (class|call)\w*)\b/,
  shelf: /\b(call|shelf\w*|class\w*|dewey|ddc|lcc)\b/,
  /** Open-ended, however few values one file happens to have. */
  prose:
    /\b(names?|title|authors?|editor|publisher|notes?|comments?|description|summary|subjects?|address|city|place|series|edition|url|contributors)\b/,
};

export type ColumnRole = keyof typeof roles;

export function hasRole(heading: string, role: ColumnRole): boolean {
  return roles[role].test(wordsOf(heading).join(' '));
}
