/** Where a spreadsheet's usual columns go in MARC, so that an export is a record that other systems can use. */
import { topicOf, type Topic } from '../exchange/grid/vocabulary.js';
import { fieldFor } from './report.js';
import type { InferredField } from './types.js';

/** The first field on any of the topics gets the place. */
type Usual = readonly [place: string, ...topics: Topic[]];

const ofTitle: readonly Usual[] = [
  ['100a, 700a', 'invertedAuthor', 'author'],
  ['020a', 'isbn'],
  ['260b', 'publisher'],
  ['260c', 'year'],
  ['650a', 'subjects'],
];

const ofCopy: readonly Usual[] = [
  ['852p', 'barcode', 'accession'],
  ['852h', 'shelf'],
];

/** Nothing has a place unless the rows are titles. Without `copyFields`, each title is its own copy. */
export function usualPlaces(
  fields: readonly InferredField[],
  copyFields?: readonly InferredField[],
): Map<InferredField, string> {
  const title = copyFields ? fieldFor(fields, 'title', 'anyTitle') : fieldFor(fields, 'title');
  if (!title) return new Map();
  const places = new Map([[title, '245a']]);
  const give = (among: readonly InferredField[], [place, ...topics]: Usual): void => {
    const filled = among.filter(({ profile }) => profile && profile.filled > 0);
    const [field] = topics.flatMap((topic) =>
      filled.filter(({ profile }) => topicOf(profile?.column.heading ?? '') === topic),
    );
    if (!field) return;
    // Only a list has use for a second place.
    const isList = field.profile?.repeated || field.typing.separator;
    places.set(field, isList ? place : place.split(',')[0]);
  };
  for (const usual of ofTitle) give(fields, usual);
  for (const usual of ofCopy) give(copyFields ?? fields, usual);
  // The copies' key is their barcode, whatever its heading.
  if (copyFields) {
    for (const field of copyFields) if (places.get(field) === '852p') places.delete(field);
    places.set(copyFields[0], '852p');
  }
  return places;
}
