/**
 * The entry for a MARC record. Its values carry the punctuation that joins them ("Emma :", "a novel /"), so they are
 * set as a catalogue sets them, one after another, and not in columns.
 */
import { nameText } from '../tables/source-text.js';
import type { InferredField } from './types.js';

const pageWidth = 90;

/** The lines of a report that give one entry, or nothing where the fields did not come from MARC titles. */
export function marcEntry(
  fields: readonly InferredField[],
  keyWidth: number,
): { width: number; lines: string[] } | undefined {
  const at = (...headings: string[]): InferredField[] =>
    headings.flatMap((heading) =>
      fields.filter(({ profile }) => profile?.column.marc && profile.column.heading === heading),
    );
  if (at('title').length === 0) return undefined;

  const names = (parts: readonly InferredField[]): string[] => parts.map(({ name }) => nameText(name));
  const joined = (parts: readonly InferredField[]): string =>
    parts.length === 1
      ? names(parts)[0]
      : `"${names(parts)
          .map((name) => `{${name}}`)
          .join(' ')}"`;
  const start = Math.min(keyWidth, 24) + 3;
  const further = (parts: readonly InferredField[], value = joined(parts)): string[] => {
    const condition = names(parts)
      .map((name) => `${name} is present`)
      .join(' or ');
    return parts.length === 0 ? [] : [`  line if ${condition} {`, `    at ${start + 2} ${value}`, '  }'];
  };
  const makers = at('responsibility', 'author', 'corporateAuthor').filter(
    ({ profile, typing }) => !profile?.repeated && typing.kind === 'text',
  );
  const imprint = at('publicationPlace', 'publisher', 'publicationDate');
  const [place, publisher, date] = names(imprint);
  const punctuated = `if ${place} is present and ${publisher} is present and ${date} is present then "{${place}} : {${publisher}}, {${date}}"`;
  const lines = [
    '  line {',
    `    at 1 ${names(fields)[0]} stop ${start - 3}`,
    `    at ${start} ${joined(at('title', 'subtitle', 'part'))} continue ${start + 2}`,
    '  }',
    ...further(makers, names(makers).join(' else ')),
    ...further(at('edition')),
    ...further(imprint, imprint.length === 3 ? `${punctuated} else ${joined(imprint)}` : undefined),
    ...further(at('lcClass', 'deweyClass', 'documentClass').slice(0, 1)),
    '  space 1 line',
  ];
  return { width: pageWidth, lines };
}
