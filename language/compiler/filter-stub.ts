/** Writes tables back as the least definition in which a filter means what it would in the real one. */
import type { CodeTable, Descriptor, FileTable, RecordName } from '../../runtime/tables/descriptors.js';
import type { Part } from '../../runtime/tables/descriptors.js';
import { stringText } from '../../runtime/tables/source-text.js';
import type { Tables } from '../../runtime/tables/tables.js';
import { assert } from '../../runtime/errors.js';

const name = (word: string): string => `\`${word}\``;

/** The lines that come before the expression. It ends in an open `where`. */
export function filterStub(tables: Tables, record: RecordName): string {
  const file = tables.files.find(({ number }) => number === record.file);
  assert(file && (file.detail || !record.detail), 'a filter to be on a record of the tables');
  const articles = tables.files.flatMap(({ fields }) => fields).find(({ filing }) => filing?.articles)
    ?.filing?.articles;
  const isDeclared = (table: CodeTable): boolean => table.name !== 'Outcome' && !table.name.includes('.');
  return [
    `system Stub { ${articles ? `articles ${articles.map(stringText).join(', ')}` : ''} }`,
    ...tables.codes.filter(isDeclared).map((table) => `type ${name(table.name)} = ${codeList(table)}`),
    ...tables.calendars.map((calendar) => `calendar ${name(calendar.name)} #${calendar.number} { open Mon }`),
    ...tables.files.map((one) => fileStub(tables, one)),
    `report Stub of ${name(file.name)}${record.detail ? `.${name(file.detail!.name)}` : ''} { where`,
  ].join('\n');
}

function codeList({ entries }: CodeTable): string {
  return `code { ${entries.map(({ code }) => `${stringText(code)} ""`).join(', ')} }`;
}

function fileStub(tables: Tables, file: FileTable): string {
  const section = (part: Part): string => {
    const fields = file.fields.filter((field) => field.part === part);
    const members = [...new Set(fields.map(({ group }) => group))].map((group) => {
      const subfields = fields
        .filter((field) => field.group === group)
        .sort((a, b) => a.outputPosition! - b.outputPosition!);
      const text = subfields.map((field) => fieldStub(tables, field)).join(' ');
      return group === undefined ? text : `group ${name(group)} { ${text} }`;
    });
    return `{ ${members.join(' ')} }`;
  };
  const roles = Object.entries(file.schedule ?? {}).flatMap(([role, number]) => {
    const field = file.fields.find((each) => each.number === number);
    return field ? [`${role} = ${name(field.name)}`] : [];
  });
  return [
    `file ${name(file.name)} #${file.number} { header ${section('header')}`,
    file.detail ? `detail ${name(file.detail.name)} ${section('detail')}` : '',
    file.schedule ? `schedule { ${roles.join(', ')} } }` : '}',
  ].join(' ');
}

function fieldStub(tables: Tables, field: Descriptor): string {
  const { filing } = field;
  return [
    field.isKey ? 'key' : '',
    `#${field.number} ${name(field.name)} : ${typeStub(tables, field)}`,
    field.type.repeated ? 'repeated' : '',
    field.presenceBit === undefined ? '' : 'optional',
    field.onInput.check?.asIsbn13 ? 'typed isbn' : '',
    referenceStub(tables, field),
    filing ? `filing ${filing.rule}` : '',
    filing?.alphabet ? `alphabet ${stringText(filing.alphabet)}` : '',
    filing?.numbers ? 'numbers' : '',
    filing?.marks ? 'marks' : '',
  ].join(' ');
}

function referenceStub(tables: Tables, { references, fileNumber }: Descriptor): string {
  if (!references) return '';
  const fileOf = (number: number): FileTable => tables.files.find((file) => file.number === number)!;
  const keys = references.keys.map((key) => name(fileOf(fileNumber).fields.find(({ number }) => number === key)!.name));
  return `references ${name(fileOf(references.file).name)}[${keys.join(', ')}]`;
}

function typeStub(tables: Tables, { type: { kind, codes, places }, length }: Descriptor): string {
  if (codes !== undefined)
    return codes.includes('.') ? codeList(tables.codes.find((one) => one.name === codes)!) : name(codes);
  if (kind === 'decimal') return `decimal(${length}, ${places})`;
  return kind === 'text' || kind === 'number' ? `${kind}(${length || 1})` : kind;
}
