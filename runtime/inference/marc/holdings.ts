/** Finds the fields in which an export has its copies. Each library system has a tag and subfields of its own. */
import type { MarcRecord } from '../../exchange/marc/record.js';
import { isHoldingsTag } from '../../exchange/marc/tags.js';

/** In the order in which they are declared. */
export const copyHeadings = [
  'barcode',
  'library',
  'location',
  'shelving',
  'callNumber',
  'itemType',
  'price',
  'note',
] as const;

type Codes = Partial<Record<(typeof copyHeadings)[number], string>>;

interface Layout {
  readonly tags: RegExp;
  /** For each of these, at least half of the fields have one of its subfields. */
  readonly signs: readonly string[];
  readonly codes: Codes;
}

const layouts: readonly Layout[] = [
  // MARC 21's own, which Evergreen, Destiny, Alma and Voyager write.
  {
    tags: /^852$/,
    signs: ['abchjp'],
    codes: { barcode: 'p', library: 'a', location: 'b', shelving: 'c', callNumber: 'khijm', note: 'z' },
  },
  { tags: /^876$/, signs: ['p'], codes: { barcode: 'p', location: 'l', price: 'c', note: 'z' } },
  // Koha
  {
    tags: /^952$/,
    signs: ['opy'],
    codes: { barcode: 'p', library: 'a', location: 'c', callNumber: 'o', itemType: 'y', price: 'g', note: 'z' },
  },
  // FOLIO
  {
    tags: /^952$/,
    signs: ['c', 'd', 'e', 'hi', 'm'],
    codes: { barcode: 'm', library: 'c', location: 'd', callNumber: 'e', itemType: 'i' },
  },
  // The French "Recommandation 995", which Koha and PMB write in UNIMARC.
  {
    tags: /^995$/,
    signs: ['fk'],
    codes: { barcode: 'f', library: 'b', location: 'e', callNumber: 'k', itemType: 'r', note: 'u' },
  },
  // Symphony
  {
    tags: /^(949|999)$/,
    signs: ['a', 'i', 'l', 'mw'],
    codes: { barcode: 'i', library: 'm', location: 'l', callNumber: 'a', itemType: 't', price: 'p' },
  },
  {
    tags: /^926$/,
    signs: ['a', 'b', 'c', 'd'],
    codes: { library: 'a', location: 'b', callNumber: 'c', itemType: 'd' },
  },
  // Sierra and Millennium
  {
    tags: /^(945|949|989)$/,
    signs: ['l'],
    codes: { barcode: 'i', location: 'l', callNumber: 'ab', itemType: 't', price: 'p' },
  },
  // Voyager, as the Library of Congress writes it
  { tags: /^991$/, signs: ['b', 'h'], codes: { barcode: 'p', location: 'b', callNumber: 'hi' } },
];

/** Libraries' own labels have 14 digits and start with 3. A subfield $p is believed on less. */
function looksLikeBarcode(code: string, value: string): boolean {
  return /^3\d{13}$/.test(value) || (code === 'p' && /^[A-Z]{0,4}[ -]?\d{4,}[\dX]$/i.test(value));
}

class TagTally {
  records = 0;
  fields = 0;
  /** By a field's codes, sorted and each once. */
  readonly shapes = new Map<string, number>();
  /** By code, the values that look like barcodes. */
  readonly barcodes = new Map<string, number>();

  having(codes: string): number {
    return [...this.shapes].reduce(
      (sum, [shape, count]) => sum + ([...codes].some((code) => shape.includes(code)) ? count : 0),
      0,
    );
  }

  /** A known layout or, failing that, just a subfield that is plainly a barcode. */
  codesFor(tag: string): Codes | undefined {
    const known = layouts.find(
      ({ tags, signs }) => tags.test(tag) && signs.every((sign) => 2 * this.having(sign) >= this.fields),
    );
    if (known?.codes.barcode && this.having(known.codes.barcode) > 0) return known.codes;
    const [evident] = [...this.barcodes]
      .filter(([code, count]) => count >= 0.8 * this.having(code))
      .sort((a, b) => b[1] - a[1]);
    if (!evident) return known?.codes;
    const others = Object.entries(known?.codes ?? {}).filter(([, codes]) => codes !== evident[0]);
    return { ...Object.fromEntries(others), barcode: evident[0] };
  }
}

export interface Holdings {
  readonly tag: string;
  readonly codes: Codes;
  /** In how many records it is, and in how many fields with a barcode. */
  readonly records: number;
  readonly barcodes: number;
}

export class HoldingsSurvey {
  private readonly tallies = new Map<string, TagTally>();
  private records = 0;

  add({ fields }: MarcRecord): void {
    this.records++;
    const seen = new Set<string>();
    for (const { tag, subfields } of fields) {
      if (subfields.length === 0 || !/^\w{3}$/.test(tag) || !isHoldingsTag(tag)) continue;
      const tally = this.tallies.get(tag) ?? new TagTally();
      this.tallies.set(tag, tally);
      tally.fields++;
      if (!seen.has(tag)) tally.records++;
      seen.add(tag);
      const filled = subfields.filter(([code, value]) => /^[a-z\d]$/.test(code) && value.trim() !== '');
      const shape = [...new Set(filled.map(([code]) => code))].sort().join('');
      tally.shapes.set(shape, (tally.shapes.get(shape) ?? 0) + 1);
      for (const [code, value] of filled) {
        if (looksLikeBarcode(code, value.trim())) tally.barcodes.set(code, (tally.barcodes.get(code) ?? 0) + 1);
      }
    }
  }

  /** The one with the most barcodes comes first. Beside one that most records have, any without barcodes is a leftover. */
  holdings(): Holdings[] {
    const all = [...this.tallies].flatMap(([tag, tally]): Holdings[] => {
      const codes = tally.codesFor(tag);
      return codes ? [{ tag, codes, records: tally.records, barcodes: tally.having(codes.barcode ?? '') }] : [];
    });
    const [main, ...others] = all.sort((a, b) => b.barcodes - a.barcodes || b.records - a.records);
    if (!main) return [];
    const isOffered = ({ codes }: Holdings): boolean =>
      copyHeadings.some((heading) => codes[heading] && main.codes[heading]);
    return [main, ...others.filter((one) => isOffered(one) && (one.barcodes > 0 || 2 * main.records < this.records))];
  }
}
