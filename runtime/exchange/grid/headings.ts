/** Which heading belongs to which field. */
import type { Field } from '../../records/field.js';
import type { RecordKind } from '../../records/record-kind.js';
import { listed } from '../format.js';
import { headingsOn, topicOf, type Topic } from './vocabulary.js';

/** Case, spaces, underscores and hyphens do not tell headings apart. */
export function looseHeading(heading: string): string {
  return heading
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s_\-\ufeff]/g, '');
}

function namesOf({ name, descriptor: { column } }: Field): string[] {
  return column === undefined ? [name] : [column, name];
}

export function topicOfField(field: Field): Topic | undefined {
  return namesOf(field).map(topicOf).find(Boolean);
}

/** The columns that may stand for a field on this topic, the best first. Another system's id is no id of ours. */
function synonymsOf(field: Field, headings: readonly string[]): number[] {
  const topic = topicOfField(field);
  if (topic === undefined || topic === 'id') return [];
  const topics: Topic[] =
    topic === 'author' ? ['invertedAuthor', topic] : topic === 'barcode' ? [topic, 'accession'] : [topic];
  return topics.flatMap((each) => headingsOn(each, headings));
}

/** How well these cells would serve as headings: 1 for each field that they name, and a little for each synonym. */
export function countMatches(kind: RecordKind, cells: readonly string[]): number {
  const headings = new Set(cells.map(looseHeading));
  const worth = (field: Field): number =>
    namesOf(field).some((name) => headings.has(looseHeading(name)))
      ? 1
      : synonymsOf(field, cells).length > 0
        ? 0.01
        : 0;
  return kind.fields.reduce((sum, field) => sum + worth(field), 0);
}

/** Every column needs a heading of its own: a blank one becomes "column 3", and a second "note" becomes "note (2)". */
export function distinctHeadings(cells: readonly string[]): string[] {
  const taken = new Set<string>();
  return cells.map((cell, at) => {
    const first = cell.normalize('NFC').replace(/\s+/g, ' ').trim() || `column ${at + 1}`;
    let heading = first;
    for (let count = 2; taken.has(heading); count++) heading = `${first} (${count})`;
    taken.add(heading);
    return heading;
  });
}

export interface Matching {
  /** For each field's slot, the positions of its headings. Only a repeated field should have several. */
  readonly positions: readonly (readonly number[])[];
  readonly unused: readonly number[];
  /** The fields that were given a column by its meaning. */
  readonly bySynonym?: readonly Field[];
}

/**
 * A field's `column` outranks its name, and an exact spelling outranks a loose one. Our own exports are headed by names,
 * which must then win even where one field's `column` is another's name.
 */
export function matchHeadings(
  kind: RecordKind,
  headings: readonly string[],
  namesFirst: boolean,
  among?: { readonly fields: readonly Field[]; readonly free: readonly number[] },
): Matching {
  const fields = among?.fields ?? kind.fields;
  const positions: number[][] = kind.fields.map(() => []);
  const free = new Set(among?.free ?? headings.keys());
  const claim = (field: Field, test: (heading: string) => boolean): void => {
    for (const at of free) if (test(headings[at]) && free.delete(at)) positions[field.slot].push(at);
  };
  const sources = [(field: Field) => field.descriptor.column, (field: Field) => field.name];
  for (const source of namesFirst ? sources.reverse() : sources) {
    for (const form of [(heading: string) => heading, looseHeading]) {
      for (const field of fields) {
        const name = positions[field.slot].length === 0 ? source(field) : undefined;
        if (name !== undefined) claim(field, (heading) => form(heading) === form(name));
      }
    }
  }
  for (const field of kind.fields) {
    const first = headings[positions[field.slot][0]];
    if (first !== undefined) claim(field, (heading) => heading.replace(/ \(\d+\)$/, '') === first);
  }
  return { positions, unused: [...free] };
}

/** Gives those of `fields` that have no column any unused one that means the same: "Titel" for title, "Call No." for shelf. */
export function withSynonyms(fields: readonly Field[], headings: readonly string[], matching: Matching): Matching {
  const positions = [...matching.positions];
  const free = new Set(matching.unused);
  const bySynonym = fields.filter((field) => {
    const at =
      positions[field.slot].length === 0 ? synonymsOf(field, headings).find((each) => free.has(each)) : undefined;
    if (at !== undefined && free.delete(at)) positions[field.slot] = [at];
    return at !== undefined;
  });
  return { positions, unused: [...free], bySynonym };
}

export function expectedHeadings(kind: RecordKind): string {
  return listed(kind.columns.map((field) => namesOf(field)[0]));
}
