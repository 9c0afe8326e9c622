/** A Row as a MARC record. */
import type { Field } from '../../records/field.js';
import type { RecordKind } from '../../records/record-kind.js';
import { englishArticles } from '../../sorting/filing/articles.js';
import { valuesOf, type Row } from '../../values/value.js';
import { plainText } from '../../values/write.js';
import { carrying, leaderTag, placeOfField, valuesAt, type MarcPlace } from './places.js';
import { isControlTag, type MarcField, type MarcRecord } from './record.js';

/** A new record for a book, of unknown completeness and cataloguing form. Position 9 says that it is in Unicode. */
const usualLeader = '00000nam a2200000uu 4500';
/** The positions of the leader that describe the item, and not the bytes. */
const describingPositions = [5, 6, 7, 8, 17, 18, 19];

/** Where blank indicators would be invalid, the ones that claim least. */
const usualIndicators: Record<string, string> = {
  ...Object.fromEntries(['100', '130', '700'].map((tag) => [tag, tag === '130' ? '0 ' : '1 '])),
  ...Object.fromEntries(['110', '111', '710', '711'].map((tag) => [tag, '2 '])),
  ...Object.fromEntries(['050', '650', '651', '655'].map((tag) => [tag, ' 4'])),
  ...{ '082': '04', '246': '3 ', '264': ' 1', '490': '0 ', '600': '14', '610': '24', '856': '4 ' },
};

/** How many characters a catalogue should skip when it files the title. */
function nonFilingCount(title: string, { descriptor: { filing } }: Field): number {
  if (filing?.rule !== 'title') return 0;
  const starts = (filing.articles ?? englishArticles).map((word) => (word.endsWith("'") ? word : `${word} `));
  return Math.min(9, starts.find((start) => title.toLowerCase().startsWith(start))?.length ?? 0);
}

class MarcFieldInProgress {
  leader = usualLeader;
  readonly fields: MarcField[] = [];

  /** The nth value of every field that names a tag goes in that tag's nth occurrence. */
  put(field: Field, { tag, codes, span }: MarcPlace, texts: readonly string[]): void {
    if (tag === leaderTag) return this.putInLeader(texts[0] ?? '', span?.start ?? 0);
    const occurrences = this.fields.filter((each) => each.tag === tag);
    texts.forEach((text, at) => {
      if (span && text.length > span.end - span.start) return;
      const target = occurrences[at] ?? this.add(tag);
      if (!isControlTag(tag)) {
        target.subfields.push([codes[0] ?? 'a', text]);
        if (tag === '245' && target.subfields.length === 1) target.indicators = `0${nonFilingCount(text, field)}`;
      } else if (span) {
        const whole = (target.value ?? '').padEnd(Math.max(span.end, tag === '008' ? 40 : 0));
        target.value = whole.slice(0, span.start) + text.padEnd(span.end - span.start) + whole.slice(span.end);
      } else target.value = text;
    });
  }

  add(tag: string): MarcField {
    const field = { tag, indicators: isControlTag(tag) ? undefined : (usualIndicators[tag] ?? '  '), subfields: [] };
    this.fields.push(field);
    return field;
  }

  private putInLeader(text: string, start: number): void {
    const choose = (usual: string, at: number): string =>
      describingPositions.includes(at) && /^[ -~]$/.test(text.charAt(at - start)) ? text[at - start] : usual;
    this.leader = [...this.leader].map(choose).join('');
  }
}

/** Gives a function from Rows to records that `read.ts` turns back into the same Rows. */
export function recordBuilder(kind: RecordKind): (row: Row) => MarcRecord {
  const placed = kind.columns.map((field) => ({ field, place: placeOfField(field) }));
  const hasControlNumber = placed.some(({ place }) => place?.tag === '001');
  return (row) => {
    const textsOf = ({ type, slot }: Field): string[] => valuesOf(row[slot]).map((value) => plainText(type, value));
    const draft = new MarcFieldInProgress();
    // Other systems want a control number to match records by.
    if (!hasControlNumber) draft.add('001').value = kind.keys.flatMap(textsOf).join('-');
    for (const { field, place } of placed) if (place) draft.put(field, place, textsOf(field));

    const carried = placed.flatMap(({ field, place }) => {
      const texts = textsOf(field);
      const read = place ? valuesAt(draft, place).map((text) => text.trim()) : [];
      // Lengths and the encoding are filled in later, so the leader cannot vouch for them.
      const readsBack =
        place?.tag !== leaderTag && read.length === texts.length && read.every((text, at) => text === texts[at]);
      return readsBack ? [] : (texts.length > 0 ? texts : ['']).map((text) => carrying(field.name, text));
    });
    const title = draft.fields.find(({ tag }) => tag === '245');
    if (title && draft.fields.some(({ tag }) => tag.startsWith('1'))) title.indicators = `1${title.indicators?.[1]}`;
    const fields = [...draft.fields, ...carried].sort((a, b) => Number(a.tag > b.tag) - Number(a.tag < b.tag));
    return { leader: draft.leader, fields };
  };
}
