/** A MARC record as the cells of a title and of its copies, by each field's `marc` option. */
import type { Field } from '../../records/field.js';
import type { RecordKind } from '../../records/record-kind.js';
import { quoted } from '../../values/value.js';
import { inputError, isRequired, type InputCell, type RawRecord } from '../format.js';
import type { Input } from '../input.js';
import type { ReadOptions } from '../options.js';
import { carriedValues } from './carried.js';
import type { MarcCopies } from './copies.js';
import { FieldValues } from './field-values.js';
import { keptText } from './kept.js';
import { Losses } from './losses.js';
import { gap, mappingsOf, placesOf, type Mapping } from './mapping.js';
import type { Found } from './places.js';
import { isUnimarc, type MarcField, type MarcRecord } from './record.js';

/** Serves one pass over an input. */
export class MarcCells {
  readonly losses: Losses;
  /** The names of the fields that have come in field 887. */
  readonly carried = new Set<string>();
  private readonly mappingFor: (isUnimarc: boolean) => Mapping;
  private readonly source: Field | undefined;
  private readonly values = new Map<Field, FieldValues>();
  private isFirst = true;
  /** Of the record in hand. */
  private place = 0;

  /** Where `copies` is of the `kind` itself, a record gives its copies alone. */
  constructor(
    private readonly kind: RecordKind,
    private readonly copies: MarcCopies | undefined,
    private readonly input: Input,
    private readonly options: ReadOptions,
  ) {
    const own = copies?.kind === kind ? copies.link : kind.columns;
    this.mappingFor = mappingsOf(own);
    this.source = copies?.kind === kind ? undefined : kind.marcRecord;
    // An export always writes 001.
    const usedTags = new Set(['001', ...own.flatMap(placesOf).map(({ tag }) => tag)]);
    this.losses = new Losses(this.source !== undefined, usedTags);
    for (const field of [...own, ...(copies?.fields ?? [])]) this.values.set(field, new FieldValues(field, options));
  }

  recordsOf(record: MarcRecord, place: number): RawRecord[] {
    this.place = place;
    const flavour = isUnimarc(record);
    const cells = this.cellsOf(this.mappingFor(flavour), record);
    const copies = this.copies && this.copiesIn(this.copies, record, flavour);
    const givesCopiesAlone = this.copies?.kind === this.kind;
    const rows = givesCopiesAlone && copies ? copies.map((copy) => Object.assign(copy, cells)) : [cells];
    this.takeCarried(record, rows);
    if (this.source) cells[this.source.slot] = keptText(record);
    else if (!givesCopiesAlone) this.losses.addUnused(record);
    return givesCopiesAlone ? rows.map((row) => ({ place, cells: row })) : [{ place, cells, copies }];
  }

  private takeCarried(record: MarcRecord, rows: readonly InputCell[][]): void {
    const { kind } = this;
    const carried = carriedValues(record);
    if (this.isFirst) {
      const isPlaced = (field: Field): boolean => placesOf(field).length > 0 || carried.has(field.name);
      const unplaced = kind.columns.find((field) => isRequired(field) && !isPlaced(field));
      if (unplaced) throw inputError(this.input, undefined, unplacedFault(kind, unplaced));
    }
    this.isFirst = false;
    for (const [name, texts] of carried) {
      const field = kind.fields.find((one) => one.name === name);
      if (!field) {
        if (!this.source) this.options.note?.(`${name}, in field 887, is left unused`);
        continue;
      }
      this.carried.add(name);
      if (!field.type.repeated && texts.length > 1) this.losses.addSeveral(field);
      for (const row of rows) row[field.slot] = field.type.repeated ? texts : texts[0];
    }
  }

  private cellsOf(mapping: Mapping, record: MarcRecord): InputCell[] {
    const cells: InputCell[] = [];
    const allFound = mapping.find(record);
    mapping.mapped.forEach(({ field }, at) => (cells[field.slot] = this.take(field, allFound[at], mapping.isUnimarc)));
    for (const group of mapping.sideBySide) {
      const occurrences = mapping.occurrencesOf(group, record);
      if (!occurrences) continue;
      for (const one of group) {
        const found = allFound[mapping.mapped.indexOf(one)];
        const texts = cells[one.field.slot] as string[];
        if (texts.length === 0 || texts.length < found.length) continue;
        cells[one.field.slot] = occurrences.map((each) => texts[found.findIndex(({ field }) => field === each)] ?? gap);
      }
    }
    return cells;
  }

  /** Where the record is kept, what an optional field cannot hold is no fault, since it is not lost. */
  private take(field: Field, found: readonly Found[], isUnimarc: boolean): InputCell {
    const values = this.values.get(field) as FieldValues;
    const forgives = this.source !== undefined && !isRequired(field) && !field.isKey;
    const texts: string[] = [];
    let refused: string | undefined;
    for (const one of found) {
      if (!field.type.repeated && texts.length > 0) {
        if (one.place === found[0].place) this.losses.addSeveral(field);
        break;
      }
      const text = this.filed(values, one, isUnimarc);
      const isFull = texts.length === field.descriptor.maxValues;
      const reason = forgives && (isFull ? `${quoted(text)} is one too many` : values.misfit(text));
      if (reason && field.type.repeated) this.losses.addMisfit(field, this.place, reason);
      else if (reason) refused ??= reason;
      else {
        texts.push(text);
        for (const subfield of one.subfields) subfield[2] = true;
      }
    }
    if (refused && texts.length === 0) this.losses.addMisfit(field, this.place, refused);
    return field.type.repeated ? texts : texts[0];
  }

  private filed(values: FieldValues, found: Found, isUnimarc: boolean): string {
    const marked = values.marked(found, isUnimarc);
    if (values.field.descriptor.filing?.marks) return marked;
    const plain = values.plain(found.text);
    if (marked !== plain) this.losses.addUnfiled(values.field, quoted(plain));
    return plain;
  }

  /**
   * A record's copies are all in one tag, so that none is counted twice: the first that has the copies' first field,
   * which is usually the barcode, or else the first that has any.
   */
  private copiesIn(copies: MarcCopies, record: MarcRecord, isUnimarc: boolean): InputCell[][] {
    const mapping = copies.mappingFor(isUnimarc);
    const alone = (field: MarcField): MarcRecord => ({ leader: '', fields: [field] });
    const given = (field: MarcField): Field[] =>
      mapping.find(alone(field)).flatMap((found, at) => (found.length > 0 ? mapping.mapped[at].field : []));
    const byTag = copies
      .occurrencesIn(record, isUnimarc)
      .map((fields) => fields.map((field) => ({ field, given: given(field) })).filter((one) => one.given.length > 0));
    const chosen =
      byTag.find((own) => own.some((one) => one.given[0] === mapping.mapped[0].field)) ??
      byTag.find((own) => own.length > 0);

    const rows: InputCell[][] = [];
    for (const { field, given } of chosen ?? []) {
      // A copy that is on order has no barcode yet. Where that is the key, it must not keep its title out.
      const lacking = copies.fields.find((one) => one.isKey && isRequired(one) && !given.includes(one));
      if (lacking) {
        this.losses.addNoCopy(copies.kind.name, field, lacking, this.place);
        continue;
      }
      field.isCopy = true;
      const cells = this.cellsOf(mapping, alone(field));
      rows.push(cells);
      if (copies.position) cells[copies.position.slot] = String(rows.length);
    }
    return rows;
  }
}

function unplacedFault(kind: RecordKind, { name, descriptor }: Field): string {
  const advice = descriptor.references
    ? 'Import the records into the file that it references, which brings their copies too, or say where it is, as in `marc "001"`'
    : 'Say where it is, as in `marc "001"` or `marc "245a"`, or give it a default or `auto`';
  return `${kind.name} needs ${name}, which has no place in MARC. ${advice}`;
}
