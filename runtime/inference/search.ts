/** Chooses the fields of an inferred definition that people will search by. */
import { nameText } from '../tables/source-text.js';
import { hasRole } from './roles.js';
import type { InferredField } from './types.js';

const mainWeight = 3;
/** Above the rest, so that an author's own book can come before one that has the name in its title. */
const authorWeight = 2;

/** The file's `search`, if it has anything to search. `main` is the field that a record is known by. */
export function searchLine(fields: readonly InferredField[], main: InferredField): string | undefined {
  const texts = fields.filter(({ typing, profile }) => profile && typing.kind === 'text' && !typing.doubtful);
  const named = texts.filter((field) => isSearchedBy(field) || (field === main && field !== fields[0]));
  // Where no heading says what it holds, take the columns that have several words in them.
  const chosen = named.length > 0 ? named : texts.filter(({ profile }) => profile?.spaced);
  if (chosen.length === 0) return undefined;
  const entries = chosen.map((field) => {
    const isAuthor = hasRole(field.profile?.column.heading ?? '', 'author');
    const weight = field === main ? mainWeight : isAuthor ? authorWeight : 1;
    return weight > 1 && chosen.length > 1 ? `${nameText(field.name)} weight ${weight}` : nameText(field.name);
  });
  return `  search (${entries.join(', ')})`;
}

function isSearchedBy({ profile }: InferredField): boolean {
  const heading = profile?.column.heading ?? '';
  // An ISBN that a spreadsheet has rounded finds nothing.
  if (/isbn/i.test(heading)) return !profile?.rounded;
  return (['anyTitle', 'name', 'author', 'searched'] as const).some((role) => hasRole(heading, role));
}
