/** A first report: the few fields that a reader would look for, in columns as wide as their values need. */
import { topicOf, type Topic } from '../exchange/grid/vocabulary.js';
import { columnsOf } from '../printing/layout/columns.js';
import { isNumeric } from '../tables/field-kinds.js';
import { nameText, stringText } from '../tables/source-text.js';
import { capitalised, wordsOf } from './names.js';
import { hasRole, type ColumnRole } from './roles.js';
import type { InferredField } from './types.js';

const pageWidth = 100;
const gap = 2;
const mostColumns = 5;

/** Of the fields with this role, the one with the most usual heading, or else the fullest. */
export function fieldFor(fields: readonly InferredField[], ...roles: ColumnRole[]): InferredField | undefined {
  for (const role of roles) {
    const fitting = fields.filter(
      ({ profile }) => profile && profile.filled > 0 && hasRole(profile.column.heading, role),
    );
    // A usual heading counts for a column unless it is mostly empty.
    const worth = ({ profile }: InferredField): number =>
      Number(profile?.filled) * (topicOf(profile?.column.heading ?? '') ? 2 : 1);
    const [best] = fitting.sort((a, b) => worth(b) - worth(a));
    if (best) return best;
  }
  return undefined;
}

/** What to file by, for an order by author: names that have the surname first, wherever the input has them. */
export function authorFiling(fields: readonly InferredField[]): InferredField[] {
  const author = fieldFor(fields, 'author');
  const isFull = ({ profile }: InferredField): boolean =>
    profile !== undefined && profile.filled > 0 && profile.filled >= 0.8 * (author?.profile?.filled ?? 0);
  const isInverted = ({ profile }: InferredField): boolean =>
    profile !== undefined && hasRole(profile.column.heading, 'author') && profile.inverted >= profile.sampled / 2;
  const on = (topic: Topic): InferredField[] =>
    fields.filter(({ profile }) => profile && topicOf(profile.column.heading) === topic);
  const inverted = [author ?? [], fields].flat().find((field) => isFull(field) && isInverted(field));
  if (inverted) return [inverted];
  const surname = fieldFor(fields, 'title') && on('surname').find(isFull);
  return surname ? [surname, ...on('forename').slice(0, 1)] : author ? [author] : [];
}

function labelOf({ name, profile }: InferredField): string {
  if (/\byear\b/.test(wordsOf(profile?.column.heading ?? '').join(' '))) return 'Year';
  const words = wordsOf(profile?.column.heading ?? name).join(' ');
  return capitalised(words.replace(/\b(id|is[bs]n|lc|url|doi|imdb)(?=\d*\b)/g, (word) => word.toUpperCase())).slice(
    0,
    24,
  );
}

interface ReportColumn {
  readonly field: InferredField;
  /** The width that holds every value, and how strongly a column that must wrap pulls for more. */
  readonly full: number;
  readonly pull: number;
  width: number;
}

/** The most columns that a value takes in print. */
function longestShown({ profile, typing }: InferredField, records: number): number {
  if (!profile) return String(records).length;
  const extent = profile.extents.point ?? profile.extents.comma;
  if (typing.kind === 'number' && extent) return extent.digits + Number(extent.negative);
  return profile.longest + (typing.kind === 'money' ? 3 : 0);
}

function columnFor(field: InferredField, records: number, isMain: boolean): ReportColumn {
  const { profile, typing } = field;
  const label = columnsOf(labelOf(field)).length;
  const full = Math.max(label, typing.kind === 'date' ? 10 : Math.max(3, longestShown(field, records) + 1));
  const heading = profile?.column.heading ?? '';
  const isProse = full > 18 || profile?.spaced || (hasRole(heading, 'prose') && !hasRole(heading, 'identifier'));
  if (!isMain && !profile?.repeated && !typing.separator && !(typing.kind === 'text' && isProse))
    return { field, full, pull: 0, width: full };
  const average = profile && profile.filled > 0 ? profile.totalLength / profile.filled : 20;
  // A column is left out before another is made so narrow that its usual value wraps.
  const usual = Math.min(Math.ceil(average * (isMain ? 1.25 : 1)) + 1, isMain ? 44 : 30);
  return {
    field,
    full: Math.max(full + 10, 24),
    pull: Math.min(60, average + 10) * (isMain ? 1.5 : 1),
    width: Math.max(label, usual, isMain ? 28 : 16),
  };
}

function chooseColumns(fields: readonly InferredField[], main: InferredField, records: number): ReportColumn[] {
  const [key] = fields;
  const known = (['author', 'publisher', 'year', 'shelf'] as const).map((role) => fieldFor(fields, role));
  const isTelling = ({ profile }: InferredField): boolean =>
    profile !== undefined &&
    profile.filled >= records / (profile === known[0]?.profile ? 10 : 2) &&
    (records < 3 || profile.distinct?.size !== 1);
  const isLink = ({ profile }: InferredField): boolean => profile?.spaced === false && profile.longest > 30;
  const others = [...known, ...fields].filter(
    (field) => field && isTelling(field) && !isLink(field),
  ) as InferredField[];
  // In a wide file, what follows the author and year is seldom for readers. Any other file gets what fits.
  const most =
    known[0] && known[2] && fields.length > 2 * mostColumns
      ? 2 + known.filter((field) => field && isTelling(field)).length
      : mostColumns;
  const columns: ReportColumn[] = [];
  for (const field of new Set([key, main, ...others])) {
    const column = columnFor(field, records, field === main);
    const used = [...columns, column].reduce((sum, { width }) => sum + width + gap, -gap);
    if (used <= pageWidth && columns.length < Math.min(most, mostColumns)) columns.push(column);
  }
  for (let spare = columns.reduce((rest, { width }) => rest - width - gap, pageWidth + gap); spare > 0; spare--) {
    const growing = columns.filter(({ width, full }) => width < full);
    const [neediest] = growing.sort((a, b) => a.width / a.pull - b.width / b.pull);
    if (neediest) neediest.width++;
  }
  return columns;
}

function tableEntry(
  fields: readonly InferredField[],
  main: InferredField,
  records: number,
): { width: number; lines: string[] } {
  const [headings, cells]: string[][] = [[], []];
  let at = 1;
  for (const { field, width, pull } of chooseColumns(fields, main, records)) {
    const stop = `stop ${at + width - 1}`;
    const right = isNumeric(field.typing) ? 'right ' : '';
    headings.push(`    at ${at} ${stringText(labelOf(field))}${right && ` ${right}${stop}`}`);
    cells.push(`    at ${at} ${nameText(field.name)} ${pull > 0 ? `continue ${at + 2} ` : right}${stop}`);
    at += width + gap;
  }
  const lines = ['  heading ""', '  heading {', ...headings, '  }', '  line {', ...cells, '  }', '  total ""'];
  return { width: Math.max(80, at - gap - 1), lines };
}

export interface ReportEntry {
  readonly width: number;
  readonly lines: readonly string[];
}

/** `main` is what the entries are filed by. The key comes first among `fields`. `ownEntry` may stand in for the columns. */
export function reportText(
  names: { report: string; file: string },
  fields: readonly InferredField[],
  main: InferredField,
  records: number,
  ownEntry?: (keyWidth: number) => ReportEntry | undefined,
): string[] {
  const { width, lines } = ownEntry?.(longestShown(fields[0], records) + 1) ?? tableEntry(fields, main, records);
  const title = names.file.replace(/(?<=[\p{Ll}\p{N}])(?=\p{Lu})|(?<=\p{Ll})(?=\p{N})/gu, ' ').replaceAll('_', ' ');
  return [
    `report ${names.report} of ${names.file} {`,
    `  order by ${nameText(main.name)}`,
    `  page 60 lines ${width} columns`,
    '  heading {',
    `    at 1 "${title}"`,
    `    gap 2 "{today}, page {pageNumber}" right stop ${width}`,
    '  }',
    ...lines,
    '  total "{count} in all"',
    '}',
  ];
}
