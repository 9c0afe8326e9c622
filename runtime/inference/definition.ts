/** The text of an inferred definition, laid out as the formatter would. */
import { columnsOf } from '../printing/layout/columns.js';
import { nameText, stringText } from '../tables/source-text.js';
import { counted } from '../wording.js';
import { looseHeading } from '../exchange/grid/headings.js';
import { topicOf } from '../exchange/grid/vocabulary.js';
import { usualPlaces } from './marc-places.js';
import { capitalised, isName, Names } from './names.js';
import { authorFiling, fieldFor, reportText } from './report.js';
import { searchLine } from './search.js';
import type { InferredField } from './types.js';

/** The numbers of header data: 10-49, 110-149 and 210-249. */
export const dataNumbers = [10, 110, 210].flatMap((first) => Array.from({ length: 40 }, (_, at) => first + at));

const lineWidth = 120;

function codeType(name: string, codes: readonly string[]): string {
  const entries = codes.map(
    (code) => `${isName(code) && /^\w+$/.test(code) ? code : stringText(code)} ${stringText(code)}`,
  );
  const line = `type ${name} = code { ${entries.join(', ')} }`;
  return line.length <= lineWidth ? line : `type ${name} = code {\n  ${entries.join(',\n  ')}\n}`;
}

function optionsOf({ name, typing, profile }: InferredField, records: number, isKey: boolean): string[] {
  if (!profile) return isKey ? ['auto'] : [];
  const { heading } = profile.column;
  const present =
    (typing.kind === 'text' && !typing.isIsbn) || typing.kind === 'code' ? profile.filled : profile.meaningful;
  const list =
    typing.separator === '|'
      ? ['repeated']
      : typing.separator
        ? ['repeated', `separator ${stringText(typing.separator)}`]
        : undefined;
  const mayBeAbsent = !isKey && present < records;
  const presence = list ?? (profile.repeated ? ['repeated'] : mayBeAbsent ? ['optional'] : []);
  return looseHeading(heading) === looseHeading(name) ? presence : [...presence, `column ${stringText(heading)}`];
}

function namesText(fields: readonly InferredField[]): string {
  return fields.map(({ name }) => nameText(name)).join(', ');
}

/** Writes the headers of one definition, and gathers the code types that they need. */
class Headers {
  readonly types: string[] = [];

  constructor(
    private readonly names: Names,
    private readonly places: ReadonlyMap<InferredField, string>,
  ) {}

  /** The key comes first among `fields`. A field must have a value if all of the `records` give it one. */
  lines(fields: readonly InferredField[], records: number, areCopies = false): string[] {
    const title = fieldFor(fields, 'title', 'anyTitle');
    const starts = fields.map(({ name }, at) => `${at === 0 ? 'key #1' : `#${dataNumbers[at - 1]}`} ${nameText(name)}`);
    const width = Math.max(...starts.map((start) => columnsOf(start).length));
    const lines = fields.flatMap((field, at) => {
      const { text, codes, doc } = field.typing;
      const type = codes ? this.names.fresh(capitalised(field.name)) : text;
      if (codes)
        this.types.push(`/** No other value is taken. Add any that you may need. */\n${codeType(type, codes)}`);
      const isPresent = at === 0 || records > 0 || field === title;
      const place = this.places.get(field);
      // A copy that needed a field with no place could not travel in its title's MARC record.
      const needed = areCopies && !place ? Infinity : records;
      const options = [...(isPresent ? [] : ['optional']), ...optionsOf(field, needed, at === 0)];
      if (place) options.push(`marc ${stringText(place)}`);
      const padding = ' '.repeat(width - columnsOf(starts[at]).length);
      return [...(doc ? [`    /** ${doc} */`] : []), `    ${starts[at]}${padding} : ${[type, ...options].join(' ')}`];
    });
    return ['  header {', ...lines, '  }'];
  }
}

/** `main` is the field that a record is known by. */
function orderLines(fields: readonly InferredField[], main: InferredField, names: Names): string[] {
  const orderName = (field: InferredField): string => names.fresh(`By${capitalised(field.name)}`);
  const lines = main === fields[0] ? [] : [`  index ${orderName(main)} (${nameText(main.name)})`];
  const byAuthor = authorFiling(fields);
  const shelf = fieldFor(fields, 'shelf');
  // The order is called after the plain column, even where another gives its filing.
  const plainAuthor = fields.find(({ profile }) => topicOf(profile?.column.heading ?? '') === 'author');
  const orders = [
    { after: plainAuthor ?? byAuthor[0], keys: byAuthor },
    { after: shelf, keys: shelf && shelf !== byAuthor[0] ? [shelf] : [] },
  ];
  for (const { after, keys } of orders) {
    if (!after || keys.length === 0 || keys[0] === main || keys[0] === fields[0]) continue;
    lines.push(`  order ${orderName(after)} (${namesText(main === fields[0] ? keys : [...keys, main])})`);
  }
  return lines;
}

/** The copies of the titles, as a file of their own, so that a barcode finds one and a loan can refer to it. */
export interface CopyFields {
  /** The barcode first, and then the field that refers to the title. */
  readonly fields: readonly InferredField[];
  /** The rows that name a title, and those that have a barcode. */
  readonly titleRows: number;
  readonly copyRows: number;
}

function copiesText(
  file: string,
  { fields, copyRows }: CopyFields,
  main: InferredField,
  headers: Headers,
  names: Names,
): string[][] {
  const [barcode, link] = fields;
  const shelf = fields.find(({ profile }) => topicOf(profile?.column.heading ?? '') === 'shelf');
  const titleText = `${nameText(link.name)}.${nameText(main.name)}`;
  const start = Math.min(30, Math.max(10, barcode.profile?.longest ?? 0)) + 3;
  return [
    [
      `file ${file} #2 {`,
      ...headers.lines(fields, copyRows, true),
      `  index ${names.fresh(`By${capitalised(link.name)}`)} (${nameText(link.name)})`,
      '}',
    ],
    [
      `report ${names.fresh('ShelfList')} of ${file} {`,
      `  order by ${shelf ? `${nameText(shelf.name)}, ` : ''}${titleText}`,
      '  heading "Shelf list, {today}, page {pageNumber}"',
      '  line {',
      `    at 1 ${nameText(barcode.name)}`,
      ...(shelf ? [`    at ${start} ${nameText(shelf.name)} continue ${start + 2} stop ${start + 17}`] : []),
      `    at ${start + (shelf ? 20 : 0)} ${titleText} continue ${start + (shelf ? 22 : 2)}`,
      '  }',
      '  total "{count} in all"',
      '}',
    ],
  ];
}

/** The key comes first among `fields`. */
export function definitionText(
  file: string,
  source: string,
  fields: readonly InferredField[],
  records: number,
  copies?: CopyFields,
): string {
  const names = new Names();
  for (const taken of [file, 'Outcome']) names.fresh(taken);
  const title = fieldFor(fields, 'title', 'anyTitle');
  const report = names.fresh(title ? 'Catalogue' : 'Listing');
  const copiesFile = copies && names.fresh('Copies');
  const single = fields.filter(({ profile, typing }) => !profile?.repeated && !typing.separator);
  const main = fieldFor(single, 'title', 'anyTitle', 'name') ?? fields[0];

  const headers = new Headers(names, usualPlaces(fields, copies?.fields));
  const search = searchLine(fields, main);
  const titles = [
    ...headers.lines(fields, copies?.titleRows ?? records),
    ...orderLines(fields, main, names),
    ...(search ? [search] : []),
  ];
  const [ofCopies, shelfList] = copies && copiesFile ? copiesText(copiesFile, copies, main, headers, names) : [];
  const articles = title?.profile?.articles.needed();

  const paragraphs = [
    [
      `/** Inferred from the ${counted(records, 'record')} of ${source.replace(/\*\/|\p{Cc}/gu, ' ')}. */`,
      `system ${file} {`,
      ...(articles ? [`  articles ${articles.map(stringText).join(', ')}`] : []),
      '  history 400 days',
      '}',
    ],
    ...headers.types.map((type) => [type]),
    [`file ${file} #1 {`, ...titles, '}'],
    ofCopies,
    reportText({ report, file }, fields, main, records),
    shelfList,
  ];
  return `${paragraphs.flatMap((paragraph) => paragraph?.join('\n') ?? []).join('\n\n')}\n`;
}
