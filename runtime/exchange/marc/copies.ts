/** A field that repeats, such as 952, as a record for each occurrence. */
import type { CopyKind } from '../../records/copies.js';
import type { Field } from '../../records/field.js';
import type { RecordKind } from '../../records/record-kind.js';
import { isRequired } from '../format.js';
import { isDataPlace, mappingsOf, placesOf, type Mapping } from './mapping.js';
import type { MarcField, MarcRecord } from './record.js';
import { isHoldingsTag, isUnrepeatable } from './tags.js';

/** Each once, in the order of the field that names the most. */
function tagsOf(places: readonly (readonly { readonly tag: string }[])[]): string[] {
  const lists = places.map((own) => [...new Set(own.map(({ tag }) => tag))]);
  return [...new Set(lists.toSorted((a, b) => b.length - a.length).flat())];
}

export class MarcCopies implements CopyKind {
  /** Those of a copy that do not come from its title. */
  readonly fields: readonly Field[];
  /** A detail's `auto` key, which a new title gives each occurrence's position. So a copy can be told from its twin. */
  readonly position: Field | undefined;
  readonly mappingFor: (isUnimarc: boolean) => Mapping;
  private readonly tags: readonly (readonly string[])[];

  constructor(
    readonly kind: RecordKind,
    readonly link: readonly Field[],
  ) {
    this.fields = kind.columns.filter((field) => !link.includes(field));
    const { auto, header } = kind;
    this.position = header && auto?.isKey && placesOf(auto).length === 0 ? auto : undefined;
    this.mappingFor = mappingsOf(this.fields);
    this.tags = [false, true].map((isUnimarc) => tagsOf(this.mappingFor(isUnimarc).mapped.map(({ places }) => places)));
  }

  /** Whether one repeating field gives all that a copy needs. */
  get isMapped(): boolean {
    const places = this.fields.map(placesOf);
    const tags = tagsOf(places);
    const suits = places
      .flat()
      .every(
        (one) =>
          isDataPlace(one) && (this.kind.header ? !isUnrepeatable(one.tag, one.isUnimarc) : isHoldingsTag(one.tag)),
      );
    const hasWhatItNeeds = this.fields.every((field, at) => !isRequired(field) || places[at].length > 0);
    // Tags that are not offered as alternatives would make a copy of two fields, and nothing says which goes with which.
    const isInOneField = tags.length === 1 || places.some((own) => tagsOf([own]).length > 1);
    return tags.length > 0 && suits && hasWhatItNeeds && isInOneField;
  }

  /** The occurrences of each of the copies' tags, in the order in which the tags are tried. */
  occurrencesIn(record: MarcRecord, isUnimarc: boolean): MarcField[][] {
    return this.tags[Number(isUnimarc)].map((tag) => record.fields.filter((field) => field.tag === tag));
  }
}

/** The first of these kinds whose `marc` options make it the copies in a title's record. */
export function marcCopiesAmong(kinds: readonly CopyKind[]): MarcCopies | undefined {
  return kinds.map(({ kind, link }) => new MarcCopies(kind, link)).find(({ isMapped }) => isMapped);
}
