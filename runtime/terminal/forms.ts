/** A character record map, as a terminal uses it: which value of a message goes to which input. */
import type { Field } from '../records/field.js';
import type { Schema } from '../records/schema.js';
import type { InputMap, Message } from '../tables/transactions.js';
import { Invalid, mapFor } from '../transactions/inputs.js';
import { quoted } from '../values/value.js';
import { splitOutsideQuotes, unquoted } from './quoting.js';

export interface Blank {
  readonly field: Field;
  readonly optional: boolean;
}

export class Form {
  readonly map: InputMap;
  /** Each field of the message, as its subfields. Most have one. */
  readonly fields: readonly (readonly Blank[])[];
  /** What comes from the transmission, not the message. */
  readonly given: readonly Blank[];

  constructor(schema: Schema, message: Message, library: number | undefined) {
    this.map = mapFor(message, library);
    const fields: Blank[][] = [];
    for (const { field, optional, subfield } of this.map.entries) {
      if (!subfield || fields.length === 0) fields.push([]);
      fields[fields.length - 1].push({ field: schema.field(message.file, field), optional });
    }
    this.fields = fields;
    this.given = message.given.map(({ field, optional }) => ({ field: schema.field(message.file, field), optional }));
  }

  /** `district-school/teacher?` */
  get pattern(): string {
    return this.fields.map(patternOf).join('/');
  }

  /** The field that an unfinished message has reached, and what has been typed for it. */
  lastTyped(text: string): { field: Field; text: string } | undefined {
    const values = splitOutsideQuotes(text, '/');
    const blanks = this.fields.at(values.length - 1);
    if (!blanks) return undefined;
    const parts = blanks.length === 1 ? values.slice(-1) : splitSubfields(values[values.length - 1], blanks);
    const blank = blanks.at(parts.length - 1);
    return blank && { field: blank.field, text: parts[parts.length - 1].trim() };
  }

  /** The inputs by name, not yet checked. `""` gives null, with which maintenance removes a value. */
  fill(text: string): Record<string, unknown> {
    const inputs: Record<string, unknown> = {};
    splitOutsideQuotes(text, '/').forEach((typed, at) => {
      const blanks = this.fields.at(at);
      if (typed.trim() === '') return;
      if (!blanks) {
        const takes = this.fields.length === 0 ? 'no fields' : this.pattern;
        throw new Invalid(undefined, `${quoted(typed.trim())} is a field too many: this message takes ${takes}`);
      }
      (blanks.length === 1 ? [typed] : subfieldsOf(typed, blanks)).forEach((part, place) => {
        const value = part.trim();
        if (value !== '') inputs[blanks[place].field.name] = value === '""' ? null : unquoted(value);
      });
    });
    return inputs;
  }
}

function patternOf(blanks: readonly Blank[]): string {
  return blanks.map(({ field, optional }) => field.name + (optional ? '?' : '')).join('-');
}

/** A date written in full keeps its hyphens even among subfields. */
function splitSubfields(typed: string, blanks: readonly Blank[]): string[] {
  const parts = splitOutsideQuotes(typed, '-');
  for (const [at, { field }] of blanks.entries()) {
    const { kind } = field.type;
    const joined = parts.slice(at, at + 3).join('-');
    const isDate = kind === 'date' && /^\d{4}-\d\d-\d\d$/.test(joined.trim());
    const isDatetime = kind === 'datetime' && /^\d{4}-\d\d-\d\d[T ]/i.test(joined.trim());
    if (isDate || isDatetime) parts.splice(at, 3, joined);
  }
  return parts;
}

function subfieldsOf(typed: string, blanks: readonly Blank[]): string[] {
  const parts = splitSubfields(typed, blanks);
  if (parts.slice(blanks.length).every((part) => part.trim() === '')) return parts.slice(0, blanks.length);
  const { name } = blanks[blanks.length - 1].field;
  throw new Invalid(name, `${quoted(typed.trim())} has more subfields than ${patternOf(blanks)}`);
}
