/** Writes copies back into their title's record, each into the field that it came from. */
import type { Field } from '../../records/field.js';
import type { Scalar } from '../../values/constraints.js';
import { valuesOf, type Row } from '../../values/value.js';
import type { MarcCopies } from './copies.js';
import type { MarcEditor } from './editor.js';
import { gap, type MappedField, type Mapping } from './mapping.js';
import { foundAt, type Found } from './places.js';
import { numberedCopies, type MarcField } from './record.js';

/** What one copy holds in a field. */
type Copy = (field: Field) => readonly Scalar[];

class OccurrenceWriter {
  private readonly homes = new Map<Copy, MarcField>();
  private readonly free: Set<MarcField>;
  private readonly closed: MarcField[] = [];
  private readonly found = new Map<MarcField, Found[][]>();

  constructor(
    private readonly editor: MarcEditor,
    private readonly mapped: readonly MappedField[],
    private readonly isUnimarc: boolean,
    private readonly copies: readonly Copy[],
    occurrences: readonly MarcField[],
  ) {
    this.free = new Set(occurrences);
  }

  private foundIn(occurrence: MarcField): Found[][] {
    const record = { leader: '', fields: [occurrence] };
    const found =
      this.found.get(occurrence) ??
      this.mapped.map(({ places }) => places.flatMap((place) => foundAt(record, place, this.isUnimarc)));
    this.found.set(occurrence, found);
    return found;
  }

  /** Gives each copy that has no occurrence yet the one that `choose` names, if that is free. */
  match(choose: (copy: Copy, free: MarcField[]) => MarcField | undefined): void {
    for (const copy of this.copies) {
      const home = this.homes.has(copy) ? undefined : choose(copy, [...this.free]);
      if (home && this.free.delete(home)) this.homes.set(copy, home);
    }
  }

  /** No other copy is to have these. */
  close(occurrences: readonly MarcField[]): void {
    for (const occurrence of occurrences) if (this.free.delete(occurrence)) this.closed.push(occurrence);
  }

  /** By having the same values in all of these fields, and some value at all. */
  matchBy(fields: readonly Field[]): void {
    const indexes = fields.map((field) => this.mapped.findIndex((one) => one.field === field));
    if (indexes.includes(-1)) return;
    const agrees = (copy: Copy, occurrence: MarcField): boolean =>
      fields.every((field, at) => {
        const [value] = copy(field);
        const found = this.foundIn(occurrence)[indexes[at]];
        return value === undefined ? found.length === 0 : found.some((one) => this.editor.gives(field, one, value));
      });
    const hasValue = (copy: Copy): boolean => fields.some((field) => copy(field).length > 0);
    this.match((copy, free) => (hasValue(copy) ? free.find((one) => agrees(copy, one)) : undefined));
  }

  /** `isStored` says whether an occurrence was once a copy, so that without one it is to go. */
  write(isStored: (occurrence: MarcField) => boolean): void {
    const { editor, mapped } = this;
    for (const copy of this.copies) {
      const home = this.homes.get(copy) ?? this.newHome(copy);
      if (!home) continue;
      const found = this.foundIn(home);
      mapped.forEach((one, at) => editor.set(one, found[at], copy(one.field), home));
      if (home.subfields.length === 0) editor.remove([home]);
    }
    editor.remove([...this.free, ...this.closed].filter(isStored));
  }

  /** In the tag that has room for the most of its values. Of equals, one that the record has. */
  private newHome(copy: Copy): MarcField | undefined {
    const filled = this.mapped.filter(({ field }) => copy(field).length > 0);
    const worth = (tag: string): number =>
      2 * filled.filter(({ places }) => places.some((place) => place.tag === tag)).length +
      Number(this.editor.record.fields.some((field) => field.tag === tag && field.isCopy));
    const [place] = filled.flatMap(({ places }) => places).sort((a, b) => worth(b.tag) - worth(a.tag));
    return place && Object.assign(this.editor.newField(place), { isCopy: true });
  }
}

export function writeCopies(editor: MarcEditor, copies: MarcCopies, rows: readonly Row[], isUnimarc: boolean): void {
  const { kind, position, fields } = copies;
  const { mapped } = copies.mappingFor(isUnimarc);
  const occurrences = copies.occurrencesIn(editor.record, isUnimarc).flat();
  const imported = occurrences.filter(({ isCopy }) => isCopy);
  const each = rows.map(
    (row): Copy =>
      (field) =>
        valuesOf(row[field.slot]),
  );
  const writer = new OccurrenceWriter(editor, mapped, isUnimarc, each, occurrences);

  if (position) {
    const byNumber = numberedCopies(imported);
    writer.match((copy) => byNumber.get(Number(copy(position)[0])));
    writer.close(imported);
  }
  writer.matchBy(fields.filter(({ isKey }) => isKey));
  writer.matchBy(mapped.map(({ field }) => field));
  for (const order of kind.file.orders) {
    if (!order.unique || order.detail !== (kind.header !== undefined)) continue;
    writer.matchBy(fields.filter(({ number }) => order.fields.some(({ field }) => field === number)));
  }
  writer.write(({ isCopy }) => isCopy === true);
}

/** Writes lists that run side by side. Gives false, and writes nothing, where they are not in step. */
export function writeSideBySide(
  editor: MarcEditor,
  mapping: Mapping,
  group: readonly MappedField[],
  row: Row,
): boolean {
  const lengths = new Set(group.map(({ field }) => valuesOf(row[field.slot]).length).filter(Boolean));
  const occurrences = mapping.occurrencesOf(group, editor.record);
  if (lengths.size !== 1 || !occurrences) return false;
  const [length] = lengths;
  const each = Array.from(
    { length },
    (_, at): Copy =>
      (field) =>
        valuesOf(row[field.slot])
          .slice(at, at + 1)
          .filter((value) => value !== gap),
  );
  const writer = new OccurrenceWriter(editor, group, mapping.isUnimarc, each, occurrences);
  if (length === occurrences.length) writer.match((copy) => occurrences[each.indexOf(copy)]);
  else writer.matchBy(group.map(({ field }) => field));
  writer.write(({ subfields }) => subfields.some(([, , isTaken]) => isTaken));
  return true;
}
