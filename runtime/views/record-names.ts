/** What a person would call a record: by `known by`, or else by a guess. */
import type { FoundRecord, Records } from '../evaluation/frame.js';
import type { Field } from '../records/field.js';
import type { RecordKind } from '../records/record-kind.js';
import type { Reference } from '../records/references.js';
import { printedText } from '../sorting/filing/filing.js';
import type { Row } from '../values/value.js';
import { shownText } from '../values/write.js';
import type { Sight } from './sight.js';

const nameLength = 200;
/** A loan is named by its copy, and that by its title. Records may refer to each other in a ring. */
const deepestReference = 2;
const namesBorrowed = 2;

/** The fields of `known by`, in its order. It names headers only. */
function knownByFields(sight: Sight, kind: RecordKind): Field[] {
  const numbers = kind.header ? [] : (kind.file.knownBy ?? []);
  return numbers.flatMap((number) => sight.fieldsOf(kind).find((field) => field.number === number) ?? []);
}

/** The fields, other than keys, whose value picks out a record: a barcode, a serial number or an ISBN. */
export function identifiersOf(sight: Sight, kind: RecordKind): Field[] {
  const isUnique = (field: Field): boolean =>
    sight.schema
      .indexesOn(kind)
      .some(({ table, fields }) => table.unique && fields.length === 1 && fields[0].field === field);
  const isSoleKey = (field: Field): boolean => field.isKey && kind.keys.length === 1;
  return sight
    .fieldsOf(kind)
    .filter((field) => kind.own.includes(field) && !isSoleKey(field) && !field.descriptor.references)
    .filter((field) => isUnique(field) || isIsbn(field) || /barcode/i.test(field.name));
}

export function isIsbn({ descriptor }: Field): boolean {
  return descriptor.onInput.check?.scheme === 'isbn';
}

/** The text of a header that is its title or name, if it has one. */
export function namingField(sight: Sight, kind: RecordKind): Field | undefined {
  const texts = kind.header
    ? []
    : sight
        .fieldsOf(kind)
        .filter(({ isKey, type, descriptor }) => !isKey && type.kind === 'text' && !descriptor.references);
  const stated = knownByFields(sight, kind);
  if (stated.length > 0) return stated.find((field) => texts.includes(field));
  const identifiers = identifiersOf(sight, kind);
  const plain = texts.filter((field) => !identifiers.includes(field));
  return (
    texts.find(({ descriptor }) => descriptor.filing?.rule === 'title') ??
    texts.find(({ name }) => /^(title|name)s?$/i.test(name)) ??
    texts.find(({ name }) => /(title|name)$/i.test(name)) ??
    plain.find(({ mayBeAbsent }) => !mayBeAbsent) ??
    (sight.referencesFrom(kind).length === 0 ? plain.at(0) : undefined)
  );
}

interface NamingRule {
  readonly fields: readonly Field[];
  /** How many names follow those fields, taken from the record's header and from the records that it refers to. */
  readonly borrowed: number;
}

function ruleFor(sight: Sight, kind: RecordKind): NamingRule {
  const isWrittenOnIt = (field: Field): boolean =>
    field.type.kind === 'text' && !field.descriptor.references && !isIsbn(field);
  const soleKey = kind.keys.length === 1 && sight.seesAll(kind, kind.keys) ? kind.keys : [];
  const marks = [...soleKey, ...identifiersOf(sight, kind)].filter(isWrittenOnIt);
  const stated = knownByFields(sight, kind);
  const name = namingField(sight, kind);
  // A barcode alone does not say what the copy is of.
  if (stated.length > 0) return { fields: stated, borrowed: stated.every((field) => marks.includes(field)) ? 1 : 0 };
  if (name) return { fields: [name], borrowed: 0 };
  return marks.length > 0 ? { fields: [marks[0]], borrowed: 1 } : { fields: [], borrowed: namesBorrowed };
}

/** Its methods read records, so on a remote store they are to be called inside `fetching`. */
export class RecordNamer {
  private readonly rules = new Map<RecordKind, NamingRule>();

  constructor(
    readonly sight: Sight,
    readonly records: Records,
  ) {}

  /** Empty for a record that has nothing but its keys to be known by. */
  nameOf(kind: RecordKind, row: Row, depth = 0): string {
    let rule = this.rules.get(kind);
    if (!rule) this.rules.set(kind, (rule = ruleFor(this.sight, kind)));
    const references = depth < deepestReference ? this.sight.referencesFrom(kind) : [];
    const own = rule.fields.map((field) => {
      const reference = references.find((each) => each.field === field);
      const borrowed = reference && this.nameThrough(reference, row, depth);
      return borrowed || printedText(field.descriptor.filing, shownText(field, row[field.slot]));
    });
    const borrowed: string[] = [];
    if (rule.borrowed > 0) {
      const header = this.headerOf(kind, row);
      if (kind.header && header) borrowed.push(this.nameOf(kind.header, header.row, depth + 1));
      // The record that a loan is of says all that there is to say of it.
      const isKeyed = (reference: Reference): boolean =>
        !kind.header && kind.keys.every((key) => reference.keys.includes(key));
      const sources = references.some(isKeyed) ? references.filter(isKeyed) : references;
      for (const reference of sources) {
        const name = borrowed.length < rule.borrowed ? this.nameThrough(reference, row, depth) : '';
        if (name) borrowed.push(name);
      }
    }
    return [...own, ...borrowed].filter(Boolean).join(' · ').slice(0, nameLength);
  }

  /** Undefined for a header, and where the caller may not read the headers. */
  headerOf({ header }: RecordKind, row: Row): FoundRecord | undefined {
    return header && this.sight.mayRead(header) ? this.records.find(header, header.keyOf(row)) : undefined;
  }

  referredTo(reference: Reference, row: Row): FoundRecord[] {
    return reference.keysNamedBy(row).flatMap((key) => this.records.find(reference.target, key) ?? []);
  }

  /** The names of all that a reference leads to. */
  nameThrough(reference: Reference, row: Row, depth = 0): string {
    return this.referredTo(reference, row)
      .map((found) => this.nameOf(reference.target, found.row, depth + 1))
      .filter(Boolean)
      .join('; ');
  }
}
