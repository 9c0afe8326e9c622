/** Lets a page learn cheaply, and so often, whether anything that it shows may have changed. */
import type { OpenLibrary } from '../library/open-library.js';
import type { Schema } from '../records/schema.js';
import { isoDate } from '../values/dates.js';
import type { Pulse } from './views.js';

interface Marks {
  readonly definition: string;
  records: string;
  edition: unknown;
}

/** A schema lasts as long as its definition is open, so the marks are new after a restart too. */
const marksOf = new WeakMap<Schema, Marks>();

function newMark(): string {
  return crypto.getRandomValues(new Uint32Array(2)).join('-');
}

export async function pulseOf(library: OpenLibrary): Promise<Pulse> {
  const edition = await library.reading(async (snapshot) => snapshot.edition);
  let marks = marksOf.get(library.schema);
  if (!marks) marksOf.set(library.schema, (marks = { definition: newMark(), records: newMark(), edition }));
  if (edition === undefined || edition !== marks.edition) {
    marks.edition = edition;
    marks.records = newMark();
  }
  return { definition: marks.definition, records: marks.records, today: isoDate(library.settings.today()) };
}
