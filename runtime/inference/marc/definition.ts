/** The text of a definition that is inferred from MARC, laid out as the formatter would. */
import { columnsOf } from '../../printing/layout/columns.js';
import type { SearchLanguage } from '../../tables/search.js';
import { nameText, stringText } from '../../tables/source-text.js';
import { counted } from '../../wording.js';
import { dataNumbers } from '../definition.js';
import { capitalised, Names } from '../names.js';
import { reportText } from '../report.js';
import { searchLine } from '../search.js';
import type { InferredField } from '../types.js';
import { marcEntry } from './entry.js';

export interface MarcInferredField extends InferredField {
  readonly marc?: string;
}

interface MarcCatalogue {
  readonly system: string;
  readonly fileName: string;
  readonly records: number;
  readonly articles?: readonly string[];
  readonly language?: SearchLanguage;
  /** The key comes first in each. */
  readonly fields: readonly MarcInferredField[];
  readonly copyFields: readonly MarcInferredField[];
  /** The name of the field that keeps the record. */
  readonly source: string;
  readonly isPunctuated: boolean;
}

interface FieldLine {
  readonly start: string;
  readonly rest: string;
  readonly doc?: string;
}

/** Whatever one MARC file has in every record, the next may lack. */
function lineOf({ name, typing, profile, marc }: MarcInferredField, number: number, isKey: boolean): FieldLine {
  const presence = !profile ? 'auto' : !isKey && (profile.repeated ? 'repeated' : 'optional');
  const rest = [typing.text, presence, marc && `marc ${stringText(marc)}`].filter(Boolean).join(' ');
  return { start: `${isKey ? 'key ' : ''}#${number} ${nameText(name)}`, rest, doc: typing.doc };
}

function section(head: string, lines: readonly FieldLine[]): string[] {
  const widthOf = (start: string): number => columnsOf(start).length;
  const width = Math.max(...lines.map(({ start }) => widthOf(start)));
  const body = lines.flatMap(({ start, rest, doc }) => [
    ...(doc ? [`    /** ${doc} */`] : []),
    `    ${start}${' '.repeat(width - widthOf(start))} : ${rest}`,
  ]);
  return [`  ${head} {`, ...body, '  }'];
}

export function marcDefinitionText(catalogue: MarcCatalogue): string {
  const { system, fileName, records, articles, language, fields, copyFields, source, isPunctuated } = catalogue;
  const names = new Names();
  for (const taken of [system, 'Outcome']) names.fresh(taken);
  const headed = (all: readonly InferredField[], ...headings: string[]): InferredField[] =>
    headings.flatMap((heading) =>
      all.filter(({ profile }) => profile?.column.heading === heading && !profile.repeated),
    );
  const [title] = headed(fields, 'title');
  const main = title ?? fields[0];
  const ordered = (word: string, keys: readonly InferredField[]): string =>
    `  ${word} ${names.fresh(`By${capitalised(keys[0].name)}`)} (${keys.map(({ name }) => nameText(name)).join(', ')})`;
  const byAlso = [
    ...headed(fields, 'author'),
    ...headed(fields, 'localClass', 'lcClass', 'deweyClass', 'documentClass').slice(0, 1),
  ];

  const header = [
    ...fields.map((field, at) => lineOf(field, at === 0 ? 1 : dataNumbers[at - 1], at === 0)),
    {
      start: `#${dataNumbers[Math.max(39, fields.length - 1)]} ${source}`,
      rest: 'text optional marc "record"',
      doc: 'The whole record as it came. An export starts from it, and changes only what has been edited.',
    },
  ];
  const copies = copyFields.map((field, at) => lineOf(field, at === 0 ? 6 : 49 + at, at === 0));
  const detail = copies.length > 0 ? { name: names.fresh('Copy'), fields: copyFields } : undefined;
  const search = searchLine(fields, main);
  const paragraphs = [
    [
      `/** Inferred from the ${counted(records, 'record')} of ${fileName.replace(/\*\/|\p{Cc}/gu, ' ')}. */`,
      `system ${system} {`,
      '  history 400 days',
      ...(articles ? [`  articles ${articles.map((article) => stringText(article)).join(', ')}`] : []),
      ...(language ? [`  language "${language}"`] : []),
      '}',
    ],
    [
      `file ${system} #1 {`,
      ...section('header', header),
      ...(detail ? section(`detail ${detail.name}`, copies) : []),
      ...(title ? [ordered('index', [title])] : []),
      ...headed(copyFields, 'barcode').map((barcode) => ordered('index', [barcode])),
      ...byAlso.map((field) => ordered('order', title ? [field, title] : [field])),
      ...(search ? [search] : []),
      '}',
    ],
    reportText(
      { report: names.fresh(title ? 'Catalogue' : 'Listing'), file: system },
      fields,
      main,
      records,
      (keyWidth) => marcEntry({ fields, copies: detail, isPunctuated }, keyWidth),
    ),
  ];
  return `${paragraphs.map((paragraph) => paragraph.join('\n')).join('\n\n')}\n`;
}
