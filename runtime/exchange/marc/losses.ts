/** What an import of MARC does not store, gathered record by record and told at the end. */
import type { Field } from '../../records/field.js';
import { counted } from '../../wording.js';
import { carriedName } from './carried.js';
import type { MarcField, MarcRecord } from './record.js';

export class Losses {
  /** By tag, the codes of the subfields that no field took. */
  private readonly unused = new Map<string, Set<string>>();
  private readonly tallies = new Map<string, { count: number; tell(count: number): string }>();

  constructor(
    /** Whether the records are kept whole, so that nothing is truly lost. */
    private readonly isKept: boolean,
    /** The control fields that have a use. */
    private readonly usedTags: ReadonlySet<string>,
  ) {}

  addUnused({ fields }: MarcRecord): void {
    for (const field of fields) {
      const { tag, value, subfields } = field;
      if (value !== undefined ? this.usedTags.has(tag) : carriedName(field) !== undefined) continue;
      const codes = subfields.flatMap(([code, text, isTaken]) => (isTaken || text.trim() === '' ? [] : code));
      if (value === undefined && codes.length === 0) continue;
      if (!this.unused.has(tag)) this.unused.set(tag, new Set());
      for (const code of codes) this.unused.get(tag)?.add(code);
    }
  }

  addMisfit({ name }: Field, place: number, reason: string): void {
    this.tally(`misfit ${name}`, (count) => {
      const first = `The first is in record ${place}: ${reason}`;
      return `${name} cannot hold ${counted(count, 'value')}, which only the kept records have. ${first}`;
    });
  }

  addSeveral({ name, descriptor: { marc = '887' } }: Field): void {
    if (this.isKept) return;
    this.tally(
      `several ${name}`,
      () => `some records have several ${marc}. ${name} takes the first; \`repeated\` would keep all`,
    );
  }

  addNoCopy(kind: string, { tag }: MarcField, { name }: Field, place: number): void {
    this.tally(`no copy ${name}`, (count) => {
      const fate = this.isKept ? 'only the kept records have' : 'are left out';
      return `${kind} gets nothing from ${counted(count, 'field')} ${tag} with no ${name}, which ${fate}. The first is in record ${place}`;
    });
  }

  addUnfiled({ name }: Field, title: string): void {
    this.tally(`filing ${name}`, (count) => {
      const advice = `Put \`marks\` after the filing rule of ${name}, and they will`;
      return `${counted(count, 'title')}, such as ${title}, will not file where the record says. ${advice}`;
    });
  }

  private tally(topic: string, tell: (count: number) => string): void {
    const tally = this.tallies.get(topic) ?? { count: 0, tell };
    this.tallies.set(topic, tally);
    tally.count++;
  }

  notes(): string[] {
    const unused = [...this.unused]
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([tag, codes]) =>
        `${tag} ${[...codes]
          .sort()
          .map((code) => `$${code}`)
          .join('')}`.trim(),
      );
    const advice = 'A field with `marc "record"` would keep everything';
    return [
      ...[...this.tallies.values()].map(({ count, tell }) => tell(count)),
      ...(unused.length > 0 ? [`MARC fields left unused: ${unused.join(', ')}. ${advice}`] : []),
    ];
  }
}
