/** The `marc` options of one kind of record, and which of a MARC record's values each field is given. */
import { CarrelError } from '../../errors.js';
import type { Field } from '../../records/field.js';
import {
  isControlTag,
  keepsMarcRecord,
  leaderTag,
  marcPlaceForms,
  marcPlaces,
  type MarcPlace,
} from '../../tables/marc-places.js';
import { quoted } from '../../values/value.js';
import { foundAt, isAt, type Found } from './places.js';
import type { MarcField, MarcRecord } from './record.js';
import { isHoldingsTag } from './tags.js';

/** In lists that run side by side, it stands where a copy has no value. */
export const gap = '-';

export function placesOf({ name, descriptor }: Pick<Field, 'name' | 'descriptor'>): MarcPlace[] {
  const { marc } = descriptor;
  const places = marc === undefined || keepsMarcRecord(descriptor) ? [] : marcPlaces(marc);
  if (places) return places;
  throw new CarrelError(
    'definition',
    `The field ${name} has marc ${quoted(marc ?? '')}. Write it like ${marcPlaceForms}`,
  );
}

export function isDataPlace({ tag }: MarcPlace): boolean {
  return !isControlTag(tag) && tag !== leaderTag;
}

/** Where some of the places are for UNIMARC, the other data fields are for MARC 21 alone. */
export function placesServing(places: readonly MarcPlace[], isUnimarc: boolean, hasUnimarc: boolean): MarcPlace[] {
  return places.filter((place) => (place.isUnimarc ? isUnimarc : !(isUnimarc && hasUnimarc && isDataPlace(place))));
}

/** The same for places that name the same occurrences. */
function occurrencesName({ tag, indicators }: MarcPlace): string {
  return `${tag} ${indicators.join()}`;
}

export interface MappedField {
  readonly field: Field;
  readonly places: readonly MarcPlace[];
}

function canHoldGap({ type, descriptor }: Field): boolean {
  return type.kind === 'text' && !descriptor.onInput.check && !descriptor.allowed && !descriptor.references;
}

/** The fields that have places in records of one flavour, MARC 21 or UNIMARC. */
export class Mapping {
  readonly mapped: readonly MappedField[];
  /** Repeated fields that share a holdings tag. Their nth values are those of the nth copy. */
  readonly sideBySide: readonly (readonly MappedField[])[];
  /** The places that single fields share with others, each with a name for the occurrences that they share. */
  private readonly shared = new Map<MarcPlace, string>();

  constructor(
    fields: readonly Field[],
    readonly isUnimarc: boolean,
  ) {
    const all = fields.map((field) => ({ field, places: placesOf(field) }));
    const hasUnimarc = all.some(({ places }) => places.some((place) => place.isUnimarc));
    this.mapped = all
      .map(({ field, places }) => ({ field, places: placesServing(places, isUnimarc, hasUnimarc) }))
      .filter(({ places }) => places.length > 0);

    const singles = this.mapped.filter(({ field }) => !field.type.repeated);
    for (const { field, places } of singles) {
      const others = singles.flatMap((other) => (other.field === field ? [] : other.places.map(occurrencesName)));
      for (const place of places.filter(isDataPlace)) {
        if (others.includes(occurrencesName(place))) this.shared.set(place, occurrencesName(place));
      }
    }
    const lists = new Map<string, MappedField[]>();
    for (const one of this.mapped) {
      const { field, places } = one;

      if (!field.type.repeated || places.length > 1 || !isHoldingsTag(places[0].tag) || !canHoldGap(field)) continue;
      lists.set(occurrencesName(places[0]), [...(lists.get(occurrencesName(places[0])) ?? []), one]);
    }
    this.sideBySide = [...lists.values()].filter((group) => group.length > 1);
  }

  /** For each of `mapped`, its values. Single fields that share a tag all come from one occurrence of it. */
  find(record: MarcRecord): Found[][] {
    const chosen = new Map<string, MarcField>();
    return this.mapped.map(({ places }) =>
      places.flatMap((place) => {
        const found = foundAt(record, place, this.isUnimarc);
        const name = found.length > 0 ? this.shared.get(place) : undefined;
        if (name === undefined) return found;
        if (!chosen.has(name)) chosen.set(name, found[0].field);
        return found.filter(({ field }) => field === chosen.get(name));
      }),
    );
  }

  /** The occurrences that some list of a group has a value in, if no list has two in any. */
  occurrencesOf(group: readonly MappedField[], record: MarcRecord): MarcField[] | undefined {
    const found = group.map(({ places }) => foundAt(record, places[0], this.isUnimarc).map(({ field }) => field));
    if (found.some((fields) => new Set(fields).size < fields.length)) return undefined;
    return record.fields.filter((field) => isAt(group[0].places[0], field) && found.some((own) => own.includes(field)));
  }
}

/** A kind's mappings, made when a record of that flavour is first met. */
export function mappingsOf(fields: readonly Field[]): (isUnimarc: boolean) => Mapping {
  const made = [new Mapping(fields, false)];
  return (isUnimarc) => (made[Number(isUnimarc)] ??= new Mapping(fields, isUnimarc));
}
