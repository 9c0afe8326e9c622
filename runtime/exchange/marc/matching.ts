/** What tells that a record, or a copy in it, is one that is stored already, where its key does not. */
import type { Field } from '../../records/field.js';
import { valuesOf, type Row } from '../../values/value.js';
import { plainText } from '../../values/write.js';
import { topicOfField } from '../grid/headings.js';
import type { MarcCopies } from './copies.js';
import { placesOf } from './mapping.js';
import type { MarcRecord } from './record.js';

/** The number that a record has in the system that it came from, as a message would name it. */
export function ownNumber({ fields }: MarcRecord): string | undefined {
  // Symphony has its copies in 999, with other subfields beside $c.
  const koha = fields.find(({ tag, subfields }) => tag === '999' && subfields.every(([code]) => /^[cd]$/.test(code)));
  const biblionumber = koha?.subfields.find(([code]) => code === 'c')?.[1].trim();
  if (biblionumber) return `999 $c ${biblionumber}`;
  const [number, agency] = ['001', '003'].map((own) => fields.find(({ tag }) => tag === own)?.value?.trim());
  return number ? `001 ${agency ? `(${agency})` : ''}${number}` : undefined;
}

const barcodePlaces = /^((852|876|952|991)p|995f|(945|949|989|999)i)$/;

function barcodeAmong({ kind }: MarcCopies, fields: readonly Field[]): Field | undefined {
  const unique = kind.file.orders.filter((order) => order.unique && order.detail && order.fields.length === 1);
  return (
    fields.find((field) => topicOfField(field) === 'barcode') ??
    fields.find((field) => placesOf(field).some(({ tag, codes }) => barcodePlaces.test(tag + codes))) ??
    fields.find((field) => topicOfField(field) === 'accession') ??
    fields.find(({ number }) => unique.some((order) => order.fields[0].field === number))
  );
}

function textOf({ type, slot, descriptor }: Field, row: Row): string {
  return valuesOf(row[slot] ?? descriptor.default)
    .map((value) => plainText(type, value))
    .join('\0');
}

export class CopyMatcher {
  private readonly barcode: Field | undefined;
  private readonly others: readonly Field[];

  constructor(copies: MarcCopies) {
    const placed = copies.fields.filter((field) => placesOf(field).length > 0);
    this.barcode = barcodeAmong(copies, placed);
    this.others = placed.filter((field) => field !== this.barcode);
  }

  /** For each of one title's `incoming` copies, the `stored` one that it is, if any. */
  match(incoming: readonly Row[], stored: readonly Row[], wasImported: (copy: Row) => boolean): (Row | undefined)[] {
    const barcodeOf = (row: Row): string => (this.barcode ? textOf(this.barcode, row) : '');
    const othersOf = (row: Row): string => this.others.map((field) => textOf(field, row)).join('\n');
    const matches: (Row | undefined)[] = incoming.map(() => undefined);
    const free = new Set(stored);
    const pair = (among: (row: Row) => boolean, likeness: (row: Row) => string): void => {
      const alike = new Map<string, Row[]>();
      for (const row of [...free].filter(among)) {
        const key = likeness(row);
        if (!alike.has(key)) alike.set(key, []);
        alike.get(key)?.push(row);
      }
      incoming.forEach((row, at) => {
        const match = (matches[at] ??= alike.get(likeness(row))?.shift());
        if (match) free.delete(match);
      });
    };
    const isUnlabelled = (row: Row): boolean => barcodeOf(row) === '' && wasImported(row);
    pair(
      () => true,
      (row) => `${barcodeOf(row)}\n${othersOf(row)}`,
    );
    pair((row) => barcodeOf(row) !== '', barcodeOf);
    // A copy that was on order has been given its barcode.
    pair(isUnlabelled, othersOf);
    pair(isUnlabelled, barcodeOf);
    return matches;
  }
}
