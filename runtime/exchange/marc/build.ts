/** A Row, with its copies, as a MARC record: its kept record with the edits made in it, or else a brief new one. */
import type { Field } from '../../records/field.js';
import type { RecordKind } from '../../records/record-kind.js';
import { leaderTag } from '../../tables/marc-places.js';
import { valuesOf, type Row } from '../../values/value.js';
import { plainText } from '../../values/write.js';
import { outputError } from '../format.js';
import { carriedName, carriedValues, carrying } from './carried.js';
import type { MarcCopies } from './copies.js';
import { MarcEditor } from './editor.js';
import { FieldValues } from './field-values.js';
import { keptRecord } from './kept.js';
import { gap, isDataPlace, mappingsOf, placesOf, type MappedField, type Mapping } from './mapping.js';
import { writeCopies, writeSideBySide } from './occurrences.js';
import type { Found } from './places.js';
import { isUnimarc, type MarcRecord } from './record.js';

/** A record for a book, of unknown completeness and cataloguing form, which says that it is in Unicode. */
function newRecord(inUnimarc: boolean): MarcRecord {
  if (!inUnimarc) return { leader: '00000nam a2200000uu 4500', fields: [] };
  const codedData = `${' '.repeat(8)}u${' '.repeat(17)}50${' '.repeat(8)}`;
  return {
    leader: '00000nam  22000003n 450 ',
    fields: [{ tag: '100', indicators: '  ', subfields: [['a', codedData]] }],
  };
}

export class RecordBuilder {
  private readonly source: Field | undefined;
  private readonly mappingFor: (isUnimarc: boolean) => Mapping;
  private readonly writesUnimarc: boolean;
  private readonly values = new Map<Field, FieldValues>();

  constructor(
    private readonly kind: RecordKind,
    private readonly copies?: MarcCopies,
  ) {
    this.source = kind.marcRecord;
    this.mappingFor = mappingsOf(kind.columns);
    const places = kind.columns.flatMap(placesOf).filter(isDataPlace);
    this.writesUnimarc = places.length > 0 && places.every((place) => place.isUnimarc);
  }

  /** An import turns the record back into the same values. */
  build(row: Row, copyRows: readonly Row[] = []): MarcRecord {
    const kept = this.keptIn(row);
    const record = kept ?? newRecord(this.writesUnimarc);
    const mapping = this.mappingFor(kept ? isUnimarc(kept) : this.writesUnimarc);
    const editor = new MarcEditor(record, mapping.isUnimarc, (field) => this.valuesFor(field));
    const cameIn887 = carriedValues(record);
    // Other systems want a control number to match records by.
    if (!kept && !mapping.mapped.some(({ places }) => places.some(({ tag }) => tag === '001'))) {
      editor.insert({ tag: '001', value: this.kind.keys.flatMap((key) => textsOf(key, row)).join('-'), subfields: [] });
    }

    const edited = this.writeFields(editor, mapping, row, cameIn887);
    if (this.copies) writeCopies(editor, this.copies, copyRows, mapping.isUnimarc);
    editor.removeLeaving();
    editor.keepOneMainEntry();

    const title = kept || mapping.isUnimarc ? undefined : record.fields.find(({ tag }) => tag === '245');
    if (title && record.fields.some(({ tag }) => tag.startsWith('1'))) title.indicators = `1${title.indicators?.[1]}`;
    const found = kept && edited.size === 0 ? [] : mapping.find(record);
    for (const field of this.kind.columns) {
      const texts = textsOf(field, row);
      const at = mapping.mapped.findIndex((one) => one.field === field);
      const before = cameIn887.get(field.name);
      if (before?.join('\0') === texts.join('\0')) continue;
      const isSaid =
        at < 0
          ? texts.length === 0 || (kept !== undefined && !before && isUnremarkable(field, row))
          : (kept && !edited.has(field)) || this.readsBack(editor, mapping.mapped[at], found[at], row, !kept);
      if (before) editor.remove(record.fields.filter((one) => carriedName(one) === field.name));
      if (!isSaid) for (const text of texts.length > 0 ? texts : ['']) editor.insert(carrying(field.name, text));
    }
    return record;
  }

  private keptIn(row: Row): MarcRecord | undefined {
    const text = this.source && (row[this.source.slot] as string | undefined);
    const record = text === undefined ? undefined : keptRecord(text);
    if (text === undefined || record) return record;
    throw outputError(this.kind, row, this.source?.name, 'this is not a MARC record as an import keeps it');
  }

  private valuesFor(field: Field): FieldValues {
    if (!this.values.has(field)) this.values.set(field, new FieldValues(field));
    return this.values.get(field) as FieldValues;
  }

  /** Gives the fields that differ from what the record said, other than lists that are written side by side. */
  private writeFields(editor: MarcEditor, mapping: Mapping, row: Row, cameIn887: Map<string, string[]>): Set<Field> {
    const found = mapping.find(editor.record);
    const inStep = mapping.sideBySide.filter((group) => writeSideBySide(editor, mapping, group, row)).flat();
    const edited = new Set<Field>();
    for (const [at, mapped] of mapping.mapped.entries()) {
      const { field } = mapped;
      const carried = cameIn887.get(field.name);
      if (inStep.includes(mapped) || carried?.join('\0') === textsOf(field, row).join('\0')) continue;
      if (editor.set(mapped, found[at], valuesOf(row[field.slot])) || carried) edited.add(field);
    }
    return edited;
  }

  /** In a kept record, a place may also hold values that the field never took, and holds them in its own order. */
  private readsBack(
    editor: MarcEditor,
    mapped: MappedField,
    found: readonly Found[],
    row: Row,
    isNew: boolean,
  ): boolean {
    const { field, places } = mapped;
    const values = valuesOf(row[field.slot]);
    if (!isNew) return values.every((value) => found.some((one) => editor.gives(field, one, value)));
    // Lengths and the encoding are filled in later, so the leader cannot vouch for them.
    if (places.some(({ tag }) => tag === leaderTag)) return false;
    const { isUnimarc } = this.mappingFor(this.writesUnimarc);
    const fieldValues = this.valuesFor(field);
    const read = found.map((one) =>
      field.descriptor.filing?.marks ? fieldValues.marked(one, isUnimarc) : fieldValues.plain(one.text),
    );
    const isInStep = this.mappingFor(isUnimarc).sideBySide.some((group) => group.includes(mapped));
    const texts = textsOf(field, row).filter((text) => !isInStep || text !== gap);
    return read.length === texts.length && read.every((text, at) => text === texts[at]);
  }
}

function textsOf({ type, slot }: Field, row: Row): string[] {
  return valuesOf(row[slot]).map((value) => plainText(type, value));
}

/** What Carrel gave a record by itself is no edit. */
function isUnremarkable(field: Field, row: Row): boolean {
  const { auto, default: preset } = field.descriptor;
  return auto === true || (preset !== undefined && row[field.slot] === preset);
}
