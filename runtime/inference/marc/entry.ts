/**
 * The entry for a MARC record. Its values often carry the punctuation that joins them ("Emma :", "a novel /"), so they
 * are set as a catalogue sets them, one after another, and not in columns.
 */
import { nameText } from '../../tables/source-text.js';
import type { ReportEntry } from '../report.js';
import type { InferredField } from '../types.js';

const pageWidth = 90;

interface EntryParts {
  /** The key comes first. */
  readonly fields: readonly InferredField[];
  readonly copies?: { readonly name: string; readonly fields: readonly InferredField[] };
  /** Whether titles end in the punctuation that leads to their subtitles. */
  readonly isPunctuated: boolean;
}

/** The names of the fields that have these headings. */
function namesIn(fields: readonly InferredField[], ...headings: string[]): string[] {
  return headings.flatMap((heading) =>
    fields.filter(({ profile }) => profile?.column.heading === heading).map(({ name }) => nameText(name)),
  );
}

function joined(names: readonly string[]): string {
  return names.length === 1 ? names[0] : `"${names.map((name) => `{${name}}`).join(' ')}"`;
}

function present(names: readonly string[], word: 'and' | 'or'): string {
  return names.map((name) => `${name} is present`).join(` ${word} `);
}

function titleText({ fields, isPunctuated }: EntryParts): string {
  const all = namesIn(fields, 'title', 'subtitle', 'part');
  const [subtitle] = namesIn(fields, 'subtitle');
  if (isPunctuated || !subtitle) return joined(all);
  return `if ${subtitle} is present then ${joined(all).replace('} {', '} : {')} else ${joined(all.filter((name) => name !== subtitle))}`;
}

/** Nothing where the records have no titles. */
export function marcEntry(parts: EntryParts, keyWidth: number): ReportEntry | undefined {
  const { fields, copies } = parts;
  if (namesIn(fields, 'title').length === 0) return undefined;
  const start = Math.min(keyWidth, 24) + 3;
  const further = (names: readonly string[], value = joined(names)): string[] =>
    names.length === 0 ? [] : [`  line if ${present(names, 'or')} {`, `    at ${start + 2} ${value}`, '  }'];

  const makers = namesIn(fields, 'responsibility', 'author', 'corporateAuthor');
  const imprint = namesIn(fields, 'publicationPlace', 'publisher', 'publicationDate');
  const [place, publisher, date] = imprint;
  const wholeImprint = `if ${present(imprint, 'and')} then "{${place}} : {${publisher}}, {${date}}" else ${joined(imprint)}`;
  const ofCopy = namesIn(copies?.fields ?? [], 'library', 'location', 'callNumber', 'barcode').map(
    (name) => `held.${name}`,
  );
  const copyLines =
    copies && ofCopy.length > 0
      ? [`  for held in ${copies.name} {`, ...further(ofCopy).map((line) => `  ${line}`), '  }']
      : [];
  const classes = ofCopy.includes('held.callNumber')
    ? []
    : namesIn(fields, 'localClass', 'lcClass', 'deweyClass', 'documentClass');
  const lines = [
    '  line {',
    `    at 1 ${nameText(fields[0].name)} stop ${start - 3}`,
    `    at ${start} ${titleText(parts)} continue ${start + 2}`,
    '  }',
    ...further(makers, makers.join(' else ')),
    ...further(namesIn(fields, 'edition')),
    ...further(imprint, imprint.length === 3 ? wholeImprint : undefined),
    ...further(classes.slice(0, 1)),
    ...copyLines,
    '  space 1 line',
  ];
  return { width: pageWidth, lines };
}
