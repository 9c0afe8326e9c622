/** How a record is told to people, and told from others of its name. */
import type { Outline } from '../../runtime/views/outline-views.js';
import type { RecordLink, ShownRecord } from '../../runtime/views/views.js';
import { ownValue } from '../parts/own-value.js';
import { valueText } from '../words/values.js';
import { fileNamed, labelIn } from './outline.js';

const factsTold = 4;
const longestFact = 48;

export function keyText({ keys }: RecordLink): string {
  return keys.join('/');
}

/** The key, unless the name has it already. */
export function keyBeside(record: RecordLink): string | undefined {
  const key = keyText(record);
  const words = record.label.toLowerCase().split(' · ');
  const isInName = words.some(
    (part) => part === key.toLowerCase() || (/\D/.test(key) && part.startsWith(key.toLowerCase())),
  );
  return record.label === '' || isInName ? undefined : key;
}

export function recordName(outline: Outline, record: RecordLink): string {
  return record.label || `${labelIn(outline.files, record.file)} ${keyText(record)}`.trim();
}

/** A few short values that its name leaves out, such as a year and an ISBN. Those of its `rivals` that differ come first. */
export function factsOf(outline: Outline, record: ShownRecord, rivals: readonly ShownRecord[] = []): string[] {
  const { fields = [], keys = [] } = fileNamed(outline, record.file) ?? {};
  const namesakes = rivals.filter((other) => other.label === record.label);
  const facts = fields
    .filter(({ name }) => !keys.includes(name))
    .map((field) => {
      const textIn = ({ links, values }: ShownRecord): string =>
        ownValue(links, field.name)?.[0].label || valueText(ownValue(values, field.name), field);
      const text = textIn(record);
      return { label: field.label, text, tellsApart: namesakes.some((other) => textIn(other) !== text) };
    })
    .filter(
      ({ text }) =>
        text !== '' && !record.label.split(' · ').includes(text) && !(text.length > 3 && record.label.includes(text)),
    )
    .filter(({ text, tellsApart }) => tellsApart || text.length <= longestFact);
  const told = facts.toSorted((a, b) => Number(b.tellsApart) - Number(a.tellsApart)).slice(0, factsTold);
  return facts
    .filter((fact) => told.includes(fact))
    .map(({ label, text }) => `${label}: ${text.length > longestFact ? `${text.slice(0, longestFact)}…` : text}`);
}

/** Its facts on one line. */
export function recordFacts(outline: Outline, record: ShownRecord, rivals?: readonly ShownRecord[]): string {
  return factsOf(outline, record, rivals).join(' · ');
}
