/** Checks a request's inputs against a character record map and the descriptors, before any step runs. */
import type { Records } from '../evaluation/frame.js';
import type { Field } from '../records/field.js';
import { defaultOf, digitFault } from '../records/row-checks.js';
import type { Schema } from '../records/schema.js';
import type { InputMap, Message } from '../tables/transactions.js';
import { readValue } from '../values/read.js';
import { Misfit, quoted, type Value } from '../values/value.js';

/** Ends a run with the answer `invalid`. */
export class Invalid {
  constructor(
    readonly field: string | undefined,
    readonly message: string,
  ) {}
}

/** The name of the input that the transmission's library fills. */
export const libraryInput = 'library';

/** The map that a library's terminals use. */
export function mapFor({ maps }: Message, library: number | undefined): InputMap {
  if (maps.length === 1) return maps[0];
  return maps.find((map) => map.library === library) ?? maps[0];
}

interface Wanted {
  readonly field: Field;
  readonly optional: boolean;
  readonly isLibrary: boolean;
  /** Its place among the checked values. */
  readonly place: number;
}

export class InputChecker {
  private readonly wanted: readonly Wanted[];
  private readonly places: ReadonlyMap<string, number>;
  /** Those that need more than their own value. */
  private readonly special: readonly Wanted[];

  /** `inputs` says which field each of the checked values belongs to. */
  constructor(
    private readonly schema: Schema,
    message: Message,
    map: InputMap,
    private readonly inputs: readonly Field[],
  ) {
    this.wanted = [...message.given, ...map.entries].map((entry) => {
      const field = schema.field(message.file, entry.field);
      const isLibrary = field.name === libraryInput && message.given.includes(entry);
      return { field, optional: entry.optional, isLibrary, place: inputs.indexOf(field) };
    });
    this.places = new Map(this.wanted.map(({ field, place }) => [field.name, place]));
    this.special = this.wanted.filter(
      ({ field: { descriptor } }) => descriptor.onInput.check || descriptor.onInput.through || descriptor.isDropped,
    );
  }

  /** Puts the values at the start of `into`, or throws {@link Invalid}. Cross-references are followed if `records` is given. */
  check(
    given: Readonly<Record<string, unknown>>,
    into: unknown[],
    today: number,
    library?: number,
    records?: Records,
  ): void {
    // Stepping through the object is several times quicker than asking it for each name.
    const inputs = new Array<unknown>(this.inputs.length);
    for (const name in given) {
      const place = this.places.get(name);
      if (place === undefined) throw new Invalid(name, this.unknown(name));
      if (Object.prototype.hasOwnProperty.call(given, name)) inputs[place] = given[name];
    }
    const values = into as Value[];
    for (const { field, optional, isLibrary, place } of this.wanted) {
      const value = readValue(field, inputs[place] ?? (isLibrary ? library : undefined), today);
      if (value instanceof Misfit) throw new Invalid(field.name, `${field.name}: ${value.reason}`);
      if (value === undefined && !optional) throw new Invalid(field.name, `${field.name}: a value is needed`);
      // A stored field's default is for new records. An `io` field is never stored, so its default applies here.
      values[place] = value ?? (field.slot < 0 ? defaultOf(field, today) : undefined);
    }
    const valueOf = (field: Field): Value => values[this.inputs.indexOf(field)];
    for (const { field, place } of this.special) {
      const reason = digitFault(field, this.inputs, valueOf);
      if (reason) throw new Invalid(field.name, `${field.name}: ${reason}`);
      if (records && field.descriptor.onInput.through && values[place] !== undefined)
        this.lookUp(field, values, records);
    }
    for (const { field, place } of this.special) if (field.descriptor.isDropped) values[place] = undefined;
  }

  private lookUp(field: Field, values: Value[], records: Records): void {
    const { through } = field.descriptor.onInput;
    if (!through) return;
    const placeOf = (number: number): number => this.inputs.findIndex((input) => input.number === number);
    const keys = through.keys.map((number) => values[placeOf(number)]);
    const absent = through.keys.find((_, at) => keys[at] === undefined);
    if (absent !== undefined) {
      const { name } = this.schema.field(field.descriptor.fileNumber, absent);
      throw new Invalid(name, `${name}: a value is needed to look up ${field.name}`);
    }
    const kind = this.schema.headers(through.file);
    const found = records.find(kind, kind.keyOf(keys));
    if (!found) throw new Invalid(field.name, `${field.name}: there is no ${kind.describe(keys)}`);
    values[placeOf(through.gives)] = found.row[this.schema.field(through.file, through.fetch).slot];
  }

  private unknown(name: string): string {
    const known = [...this.places.keys()].join(', ');
    return `${quoted(name)} is not an input. ${known ? `The inputs are: ${known}` : 'There are none'}`;
  }
}
