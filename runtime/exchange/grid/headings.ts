/** Which heading belongs to which field. */
import type { Field } from '../../records/field.js';
import type { RecordKind } from '../../records/record-kind.js';
import { listed } from '../format.js';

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

/** How many fields these cells would serve as headings for. */
export function countMatches(kind: RecordKind, cells: readonly string[]): number {
  const headings = new Set(cells.map(looseHeading));
  return kind.fields.filter((field) => namesOf(field).some((name) => headings.has(looseHeading(name)))).length;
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
}

/**
 * A field's `column` outranks its name, and an exact spelling outranks a loose one. Our own exports are headed by names,
 * which must then win even where one field's `column` is another's name.
 */
export function matchHeadings(kind: RecordKind, headings: readonly string[], namesFirst: boolean): Matching {
  const positions: number[][] = kind.fields.map(() => []);
  const free = new Set(headings.keys());
  const claim = (field: Field, test: (heading: string) => boolean): void => {
    for (const at of free) if (test(headings[at]) && free.delete(at)) positions[field.slot].push(at);
  };
  const sources = [(field: Field) => field.descriptor.column, (field: Field) => field.name];
  for (const source of namesFirst ? sources.reverse() : sources) {
    for (const form of [(heading: string) => heading, looseHeading]) {
      for (const field of kind.fields) {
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

export function expectedHeadings(kind: RecordKind): string {
  return listed(kind.columns.map((field) => namesOf(field)[0]));
}
