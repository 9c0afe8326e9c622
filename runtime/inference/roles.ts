/** What a column is for, as far as its heading tells. */
import { topicOf, type Topic } from '../exchange/grid/vocabulary.js';
import { wordsOf } from './names.js';

const roles = {
  /** Digits that are a label and not an amount. */
  label:
    /\b(is[bs]n\d*|ean|upc|lccn|oclc|doi|barcode|bar code|dewey|ddc|udc|class\w*|call|shelf ?mark|zip|post(al)? ?code|(tele)?phone|tel|fax|mobile|version)\b/,
  identifier:
    /\b(id|identifier|key|barcode|accession|acc|ref|reference|number|no|nr|code|is[bs]n\d*|sku)( \d+)?$|^(id|accession)\b/,
  barcode: /^(?!.*\b(patron|borrower|reader|member|user|ean|upc)\b).*\bbar ?code$/,
  /** Numbers that many records may come to have in common. */
  shared: /\b((tele)?phone|tel|fax|mobile|zip|post(al)?|volume|vol|issue|edition|room|copies|quantity|qty|pages)\b/,
  money: /\b(price|cost|fees?|fines?|amount|paid|balance|budget|prix|preis|precio|prezzo)\b/,
  title: /(^|\b(book|main|publication|item|film|journal) )(title|titre|titel|t[ií]tulo|titolo)$/,
  anyTitle:
    /\b(title|titre|titel|t[ií]tulo|titolo)$|^(title of|titre d\w+|titel (des|der|van)|t[ií]tulo d\w+|titolo del\w*)\b/,
  name: /^(full |last |family )?(name|surname|nom)$/,
  author:
    /^(?!(additional|secondary|other|co|reviewed)\b).*\b(authors?|creator|writer|director|composer|artist|auteurs?|autore?|verfasser)$/,
  /** Besides titles, names and authors, what a record is looked for by. */
  searched:
    /\b(subtitle|untertitel|sous titre|subt[ií]tulo|sottotitolo|authors?|series|subjects?|keywords?|tags?|editors?|illustrators?|contributors|responsibility|meeting|(first|given) name|forename)$/,
  publisher: /^publisher( name)?$/,
  year: /\b(year|ann[ée]e|jahr|año)$/,
  date: /\b(date|day|datum|fecha)\b/,
  dewey: /\b(dewey|ddc)\b/,
  lc: /\b(lcc|lc (class|call)\w*)\b/,
  shelf: /\b(call|(?<!exclusive )shelf\w*|class\w*|dewey|ddc|lcc)\b/,
  /** Open-ended, however few values one file happens to have. */
  prose:
    /\b(names?|title|authors?|editor|publisher|notes?|comments?|description|summary|subjects?|address|city|place|series|edition|url|contributors)\b/,
  /** Kinds of which a library is sure to meet more. */
  growing:
    /\b(binding|format|media|medium|type|kind|languages?|location|branch|genres?|categor(y|ies)|collections?|shel(f|ves)|bookshelves|tags?|source|vendor|supplier|country|room|department|role)\b/,
  /** The few states that a record goes through. */
  closed: /^(\w+ )?(status|state|condition|statut|état|zustand|estado|stato|staat|sex|gender)$/,
  /** Several words or phrases in a cell, which have no commas of their own. */
  tags: /^(\w+ )?(tags|(book)?shelves|genres|categories|collections|languages|formats|keywords|moods|isbns|mots clés|schlagw[öo]rte?r?|trefwoorden|etiquetas)$/,
  /** What tells one edition from another, and so belongs to a title even where rows with that title differ in it. */
  edition:
    /\b(edition|[ée]dition|auflage|ausgabe|edici[oó]n|edizione|volume|vol|band|tome|tomo|part|series|subtitle|language|pages|published|publication|pub|imprint|is[bs]n\d*|translator|illustrator|editor|format|binding|summary|description)\b/,
  /** What belongs to one copy, even where all the copies of a title agree in it. */
  holding:
    /\b(copy|condition|status|state|location|sublocation|\w*branch|room|acquired|acquisition|accessioned|dateaccessioned|purchased?|bought|donor|due|borrower|itemnumber|standort|zustand|état|localisation|emplacement|ubicaci[oó]n|estado|locatie)\b/,
};

export type ColumnRole = keyof typeof roles;

/** The usual headings, in any language, that have a role besides those that its pattern finds. */
const topicsOfRoles: Partial<Record<ColumnRole, readonly Topic[]>> = {
  label: ['barcode', 'isbn', 'shelf'],
  identifier: ['barcode', 'accession', 'isbn', 'card', 'id'],
  barcode: ['barcode'],
  money: ['price'],
  title: ['title'],
  anyTitle: ['title'],
  name: ['name', 'surname'],
  author: ['author', 'invertedAuthor'],
  searched: ['subjects', 'forename'],
  publisher: ['publisher'],
  year: ['year'],
  shelf: ['shelf'],
  prose: ['title', 'author', 'invertedAuthor', 'surname', 'forename', 'name', 'publisher', 'subjects', 'email'],
  edition: ['title', 'author', 'invertedAuthor', 'surname', 'forename', 'isbn', 'year', 'publisher', 'subjects'],
  holding: ['barcode', 'accession', 'shelf', 'price'],
};

export function hasRole(heading: string, role: ColumnRole): boolean {
  const topic = topicOf(heading);
  if (topic && topicsOfRoles[role]?.includes(topic)) return true;
  return roles[role].test(wordsOf(heading).join(' '));
}
