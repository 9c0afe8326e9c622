/** Changes a MARC record until it says what some fields hold, and changes nothing else. A new record starts empty. */
import type { Field } from '../../records/field.js';
import { isControlTag, leaderTag, type MarcPlace } from '../../tables/marc-places.js';
import type { Scalar } from '../../values/constraints.js';
import { plainText } from '../../values/write.js';
import type { FieldValues } from './field-values.js';
import { isAccessPoint, isSubdivided, subdivisionMark } from './headings.js';
import { unlink } from './links.js';
import type { MappedField } from './mapping.js';
import { setNonFiling, withoutMark } from './non-filing.js';
import { isAt, takesCode, type Found } from './places.js';
import type { MarcField, MarcRecord, Subfield } from './record.js';
import { reword } from './rewording.js';
import { comesAfter, isMainEntry, isUnrepeatable, usualIndicators } from './tags.js';

/** The positions of the leader that describe the item, and not the bytes. */
const describingPositions = [5, 6, 7, 8, 17, 18, 19];
const usualLengths: Record<string, number | undefined> = { '008': 40, '100': 36 };

/** A corrected heading has much of the old one's start and end. Another heading does not. */
function isCorrection(before: string, after: string): boolean {
  const most = Math.min(before.length, after.length);
  let start = 0;
  let end = 0;
  while (start < most && before[start] === after[start]) start++;
  while (start + end < most && before.at(-1 - end) === after.at(-1 - end)) end++;
  return start + end >= 0.6 * most;
}

/** Coded positions and control fields always count as taken. */
function isTaken({ subfields }: Found): boolean {
  return subfields.length === 0 || subfields.some(([, , taken]) => taken);
}

function inSpan(whole: string, { tag, span }: MarcPlace, text: string): string {
  if (!span) return text;
  if (text.length > span.end - span.start) return whole;
  const padded = whole.padEnd(Math.max(span.end, whole === '' ? (usualLengths[tag] ?? 0) : 0));
  return padded.slice(0, span.start) + text.padEnd(span.end - span.start) + padded.slice(span.end);
}

export class MarcEditor {
  private readonly leaving: Found[] = [];
  /** The subfields whose values some field still has. They stay, though another field has lost them. */
  private readonly held = new Set<Subfield>();
  private readonly created = new Set<MarcField>();

  constructor(
    readonly record: MarcRecord,
    private readonly isUnimarc: boolean,
    private readonly valuesFor: (field: Field) => FieldValues,
  ) {}

  gives(field: Field, found: Found, value: Scalar): boolean {
    return this.valuesFor(field).gives(found, value, this.isUnimarc);
  }

  /** Says whether the field was edited. New values go in `home`, if it is given. */
  set(mapped: MappedField, found: readonly Found[], values: readonly Scalar[], home?: MarcField): boolean {
    const { field } = mapped;
    const free = field.type.repeated || !found.some(isTaken) ? [...found] : found.filter(isTaken);
    const fresh = values.filter((value) => {
      const at = free.findIndex((one) => this.gives(field, one, value));
      if (at >= 0) this.keep(field, free.splice(at, 1)[0], value);
      return at < 0;
    });
    if (!field.type.repeated && fresh.length < values.length) return false;
    // A default is not news, and nor is the lack of what an import never stored.
    if (values.length === 1 && values[0] === field.descriptor.default && !found.some(isTaken)) return false;
    const gone = field.type.repeated ? free.filter(isTaken) : free.slice(0, 1);

    for (const value of fresh) {
      const text = plainText(field.type, value);
      const isOnly = !field.type.repeated || (gone.length === 1 && !isAccessPoint(gone[0].field.tag, this.isUnimarc));
      const at = gone.findIndex((one) => isOnly || isCorrection(one.text, text));
      if (at >= 0) this.replace(field, gone.splice(at, 1)[0], text);
      else if (value !== values[0]) this.add(this.withoutMainEntry(mapped), text, false, home);
      else {
        const isCorrected = (one: Found): boolean =>
          fresh.some((each) => isCorrection(one.text, plainText(field.type, each)));
        this.vacateMainEntry(gone.filter((one) => !isCorrected(one)));
        const isVacant = this.mainEntries().length === 0;
        this.add(isVacant ? mapped : this.withoutMainEntry(mapped), text, values.length === 1, home);
      }
    }
    const removed = gone.filter((one) => isTaken(one) && one.subfields.length > 0 && !one.place.span);
    this.leaving.push(...removed);
    if (removed.length > 0 && fresh.length > 0) this.removeLeaving();
    return fresh.length > 0 || removed.length > 0;
  }

  private mainEntries(): MarcField[] {
    return this.record.fields.filter(({ tag }) => isMainEntry(tag, this.isUnimarc));
  }

  /** The places for a name that is not the chief one, if the field has any. */
  private withoutMainEntry(mapped: MappedField): MappedField {
    const places = mapped.places.filter(({ tag }) => !isMainEntry(tag, this.isUnimarc));
    return places.length > 0 ? { ...mapped, places } : mapped;
  }

  /** A main entry that is gone makes room for the name that comes first now. */
  private vacateMainEntry(gone: readonly Found[]): void {
    const main = gone.filter(({ field, place }) => !place.span && isMainEntry(field.tag, this.isUnimarc));
    this.leaving.push(...main);
    if (main.length > 0) this.removeLeaving();
  }

  /** Takes back new main entries beside the record's one. Their values are then carried, as any without a place. */
  keepOneMainEntry(): void {
    const all = this.mainEntries();
    const staying = all.find((field) => !this.created.has(field)) ?? all[0];
    this.remove(all.filter((field) => field !== staying && this.created.has(field)));
  }

  private keep({ descriptor: { filing } }: Field, found: Found, value: Scalar): void {
    for (const subfield of found.subfields) this.held.add(subfield);
    const isMarked = typeof value === 'string' && withoutMark(filing, value) !== value && value !== found.text;
    if (isMarked && this.isTitle(found.place)) setNonFiling(found.field, filing, value, found);
  }

  private isTitle(place: MarcPlace): boolean {
    return !this.isUnimarc && takesCode(place, 'a', false);
  }

  private replace({ descriptor: { filing } }: Field, found: Found, marked: string): void {
    const { place, field, subfields } = found;
    const text = withoutMark(filing, marked);
    if (subfields.length === 0) return this.putInControlField(place, text, field);
    if (this.isTitle(place)) setNonFiling(field, filing, marked, found);
    if (place.span) subfields[0][1] = inSpan(subfields[0][1], place, text);
    else reword(found, text, this.isUnimarc);
    for (const subfield of subfields) this.held.add(subfield);
    // An authority's number, or the name in another script, would now name someone else.
    if (
      isAccessPoint(field.tag, this.isUnimarc) &&
      takesCode(place, 'a', this.isUnimarc) &&
      !isCorrection(found.text, text)
    ) {
      field.subfields = field.subfields.filter(([code]) => !(this.isUnimarc ? '39' : '019').includes(code));
      if (!this.isUnimarc) unlink(this.record, field);
    }
  }

  private putInControlField(place: MarcPlace, text: string, field?: MarcField): void {
    const { record } = this;
    if (place.tag === leaderTag) {
      const start = place.span?.start ?? 0;
      const choose = (usual: string, at: number): string =>
        describingPositions.includes(at) && /^[ -~]$/.test(text.charAt(at - start)) ? text[at - start] : usual;
      record.leader = [...record.leader].map(choose).join('');
    } else if (!place.span || text.length <= place.span.end - place.span.start) {
      const target = field ?? this.newField(place);
      target.value = inSpan(target.value ?? '', place, text);
    }
  }

  /**
   * A value joins a field that is there only where it can belong to no other: the tag cannot repeat, or there is one such
   * field and one such value. Otherwise it gets a field to itself, so that no pairing is invented.
   */
  private add({ field, places }: MappedField, marked: string, isAlone: boolean, home?: MarcField): void {
    const { filing } = field.descriptor;
    const text = withoutMark(filing, marked);
    const at = (place: MarcPlace): MarcField[] => this.record.fields.filter((one) => isAt(place, one));
    const lacks = (place: MarcPlace, { subfields }: MarcField): boolean =>
      !subfields.some(([code, value]) => takesCode(place, code, this.isUnimarc) && value.trim() !== '');
    const once = (place: MarcPlace): boolean => isUnrepeatable(place.tag, this.isUnimarc);
    const joined = (place: MarcPlace): MarcField | undefined => {
      const [only, ...others] = home ? [home].filter((one) => one.tag === place.tag) : at(place);
      if (!only || others.length > 0) return undefined;
      const takesAnother = field.type.repeated && place.codes.length === 1 && place.codes !== 'a' && once(place);
      return home || place.span || takesAnother || ((isAlone || once(place)) && lacks(place, only)) ? only : undefined;
    };
    const place = places.find(joined) ?? (home ? undefined : places.find((one) => !once(one) || at(one).length === 0));
    if (!place) return;
    if (place.tag === leaderTag || isControlTag(place.tag)) return this.putInControlField(place, text, joined(place));

    const target = joined(place) ?? this.newField(place);
    const code = place.codes[0] ?? 'a';
    const coded = place.span && target.subfields.find(([own]) => own === code);
    if (coded) return void (coded[1] = inSpan(coded[1], place, text));
    const divides = place.isHeading && place.codes.length !== 1 && isSubdivided(place.tag, this.isUnimarc);
    const [first, ...subdivisions] = divides ? text.split(subdivisionMark) : [inSpan('', place, text)];
    const subfields = [first, ...subdivisions].map((part, index): Subfield => [index === 0 ? code : 'x', part]);
    const before = code < 'a' ? -1 : target.subfields.findIndex(([own]) => comesAfter(place.tag, own, code));
    target.subfields.splice(before < 0 ? target.subfields.length : before, 0, ...subfields);
    for (const subfield of subfields) this.held.add(subfield);
    if (this.isTitle(place)) setNonFiling(target, filing, marked);
  }

  newField(place: MarcPlace): MarcField {
    const indicators = isControlTag(place.tag) ? undefined : usualIndicators(place, this.isUnimarc);
    const field = this.insert({ tag: place.tag, indicators, subfields: [] });
    this.created.add(field);
    return field;
  }

  /** After the others with its tag, or else in the order of the tags. */
  insert(field: MarcField): MarcField {
    const { fields } = this.record;
    const sibling = fields.findLastIndex(({ tag }) => tag === field.tag);
    const later = sibling >= 0 ? sibling + 1 : fields.findIndex(({ tag }) => tag > field.tag && /^\d/.test(tag));
    fields.splice(later < 0 ? fields.length : later, 0, field);
    return field;
  }

  remove(fields: readonly MarcField[]): void {
    if (fields.length > 0) this.record.fields = this.record.fields.filter((field) => !fields.includes(field));
    if (!this.isUnimarc) for (const field of fields) unlink(this.record, field);
  }

  /** Takes out the values that are gone, and the fields that mean nothing without them. */
  removeLeaving(): void {
    for (const { field, subfields } of this.leaving.splice(0)) {
      const going = subfields.filter((subfield) => subfield[2] && !this.held.has(subfield));
      if (going.length === 0) continue;
      field.subfields = field.subfields.filter((subfield) => !going.includes(subfield));
      const has = (test: (subfield: Subfield) => boolean): boolean => field.subfields.some(test);
      const isHeadless = isAccessPoint(field.tag, this.isUnimarc) && !has(([code]) => code === 'a');
      const isEmpty = isHeadless || !has(([code]) => code >= 'a');
      if (isEmpty && !field.isCopy && !has((subfield) => this.held.has(subfield))) this.remove([field]);
    }
  }
}
