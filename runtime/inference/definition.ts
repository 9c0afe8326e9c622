/** The text of an inferred definition, laid out as the formatter would. */
import { columnsOf } from '../printing/layout/columns.js';
import { nameText, stringText } from '../tables/source-text.js';
import { counted } from '../wording.js';
import { looseHeading } from '../exchange/grid/headings.js';
import { capitalised, isName, Names } from './names.js';
import { fieldFor, reportText } from './report.js';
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
  if (!profile) return ['auto'];
  const { heading, marc } = profile.column;
  const present = typing.kind === 'text' || typing.kind === 'code' ? profile.filled : profile.meaningful;
  // Whatever one MARC file has in every record, the next may lack.
  const presence = profile.repeated ? ['repeated'] : present < records || (marc && !isKey) ? ['optional'] : [];
  if (marc) return [...presence, `marc "${marc}"`];
  return looseHeading(heading) === looseHeading(name) ? presence : [...presence, `column ${stringText(heading)}`];
}

/** The key comes first among `fields`. */
export function definitionText(
  file: string,
  source: string,
  fields: readonly InferredField[],
  records: number,
): string {
  const names = new Names();
  for (const taken of [file, 'Outcome']) names.fresh(taken);
  const title = fieldFor(fields, 'title', 'anyTitle');
  const report = names.fresh(title ? 'Catalogue' : 'Listing');

  const types: string[] = [];
  const starts = fields.map(({ name }, at) => `${at === 0 ? 'key #1' : `#${dataNumbers[at - 1]}`} ${nameText(name)}`);
  const width = Math.max(...starts.map((start) => columnsOf(start).length));
  const lines = fields.flatMap((field, at) => {
    const { text, codes, doc } = field.typing;
    const type = codes ? names.fresh(capitalised(field.name)) : text;
    if (codes) types.push(codeType(type, codes));
    const isPresent = at === 0 || records > 0 || field === title;
    const options = [...(isPresent ? [] : ['optional']), ...optionsOf(field, records, at === 0)];
    const padding = ' '.repeat(width - columnsOf(starts[at]).length);
    return [...(doc ? [`    /** ${doc} */`] : []), `    ${starts[at]}${padding} : ${[type, ...options].join(' ')}`];
  });

  const single = fields.filter(({ profile }) => !profile?.repeated);
  const main = fieldFor(single, 'title', 'anyTitle', 'name') ?? fields[0];
  const orderName = (field: InferredField): string => names.fresh(`By${capitalised(field.name)}`);
  const orders = main === fields[0] ? [] : [`  index ${orderName(main)} (${nameText(main.name)})`];
  for (const field of new Set([fieldFor(fields, 'author'), fieldFor(fields, 'shelf')])) {
    if (!field || field === main || field === fields[0]) continue;
    const keys = main === fields[0] ? [field] : [field, main];
    orders.push(`  order ${orderName(field)} (${keys.map(({ name }) => nameText(name)).join(', ')})`);
  }
  const search = searchLine(fields, main);

  const paragraphs = [
    [
      `/** Inferred from the ${counted(records, 'record')} of ${source.replace(/\*\/|\p{Cc}/gu, ' ')}. */`,
      `system ${file} {`,
      '  history 400 days',
      '}',
    ],
    ...types.map((type) => [type]),
    [`file ${file} #1 {`, '  header {', ...lines, '  }', ...orders, ...(search ? [search] : []), '}'],
    reportText({ report, file }, fields, main, records),
  ];
  return `${paragraphs.map((paragraph) => paragraph.join('\n')).join('\n\n')}\n`;
}
