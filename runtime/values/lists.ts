/** A repeated field in one cell: its values parted by a separator, which a backslash protects, as it does itself. */

const defaultSeparator = '|';

interface ListMarks {
  readonly separator?: string;
  readonly terminator?: string;
}

export function joinList(
  values: readonly string[],
  { separator = defaultSeparator, terminator = '' }: ListMarks = {},
): string {
  const mark = separator.trim() || separator;
  return (
    values.map((value) => value.replaceAll('\\', '\\\\').replaceAll(mark[0], `\\${mark[0]}`)).join(separator) +
    terminator
  );
}

/** Spaces round the separator don't count, so ", " also parts "a,b". Any other backslash is ordinary text. The terminator may be left off. */
export function splitList(cell: string, { separator = defaultSeparator, terminator }: ListMarks = {}): string[] {
  const text = terminator && cell.trimEnd().endsWith(terminator) ? cell.trimEnd().slice(0, -terminator.length) : cell;
  const mark = separator.trim() || separator;
  if (!text.includes('\\')) return text.split(mark);
  const values = [''];
  for (let at = 0; at < text.length; at++) {
    if (text[at] === '\\' && (text[at + 1] === '\\' || text[at + 1] === mark[0])) {
      values[values.length - 1] += text[++at];
    } else if (text.startsWith(mark, at)) {
      values.push('');
      at += mark.length - 1;
    } else {
      values[values.length - 1] += text[at];
    }
  }
  return values;
}
