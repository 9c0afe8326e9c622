/** A field's number says what class of field it is. */
import { GrammarUtils } from 'langium';
import { problem, replacing } from '../../diagnostics/problem.js';
import { at, type Problems } from '../../diagnostics/problems.js';
import type * as ast from '../../generated/ast.js';
import { fieldsIn, fieldsOf, partOf, type Part } from '../../names/outline.js';

interface FieldClass {
  readonly words: string;
  readonly ranges: readonly (readonly [first: number, last: number])[];
}

/** A wide file goes on with the same last two digits. */
function wide(first: number, last: number): FieldClass['ranges'] {
  const ranges = [0, 100, 200].map((hundreds) => [hundreds + first, Math.min(hundreds + last, 255)] as const);
  return ranges.filter(([start]) => start <= 255);
}

export function fieldClass(part: Part, isKey: boolean): FieldClass {
  if (part === 'io') return { words: 'a field in io', ranges: wide(70, 99) };
  if (isKey) return { words: `a ${part} key`, ranges: [part === 'header' ? [1, 5] : [6, 9]] };
  return { words: `${part} data`, ranges: part === 'header' ? wide(10, 49) : wide(50, 69) };
}

function holds({ ranges }: FieldClass, number: number | undefined): boolean {
  return number !== undefined && ranges.some(([first, last]) => number >= first && number <= last);
}

/** The next after the highest in use, since a gap may be a dropped field whose data is still stored. */
export function freeNumber({ ranges }: FieldClass, taken: Pick<ReadonlySet<number>, 'has'>): number | undefined {
  const numbers = ranges.flatMap(([first, last]) => Array.from({ length: last - first + 1 }, (_, at) => first + at));
  return numbers[numbers.findLastIndex((one) => taken.has(one)) + 1] ?? numbers.find((one) => !taken.has(one));
}

export function checkFieldNumbers(problems: Problems, file: ast.File): void {
  const taken = new Set(fieldsOf(file).map(({ number }) => number ?? 0));
  const owners = new Map<number, ast.Field>();
  for (const field of fieldsOf(file)) {
    const { name, number } = field;
    const wanted = fieldClass(partOf(field), field.key);
    const owner = owners.get(number ?? 0);
    if (holds(wanted, number) && !owner) {
      owners.set(number!, field);
      continue;
    }
    const free = freeNumber(wanted, taken);
    if (free) taken.add(free);
    if (number === undefined) {
      const found = problem('missing-field-number', at(field, 'name'), name, free);
      const range = { start: found.range.start, end: found.range.start };
      problems.add(free ? { ...found, fix: { title: `Number it #${free}`, range, text: `#${free} ` } } : found);
      continue;
    }
    const start = GrammarUtils.findNodeForKeyword(field.$cstNode, '#')!.range.start;
    const range = { start, end: at(field, 'number').end };
    const numbers = wanted.ranges.map(([first, last]) => `${first}-${last}`).join(', ');
    const found =
      owner && holds(wanted, number)
        ? problem('duplicate-number', range, `#${number}`, owner.name)
        : problem('wrong-field-number', range, number, wanted.words, numbers, free);
    problems.add(replacing(found, free ? `#${free}` : undefined));
  }
}

/** Where a field has a key's number but no `key`, this marks the same place as its number would, and goes first. */
export function checkHasKey(problems: Problems, section: ast.Section, record: string): void {
  const fields = fieldsIn(section);
  if (fields.some(({ key }) => key)) return;
  const keys = fieldClass(section.kind, true);
  const meant = fields.find(({ number }) => holds(keys, number));
  if (!meant) return problems.report('missing-key', at(section, 'kind'), record, keys.ranges[0][0]);
  const { start } = meant.$cstNode!.range;
  const found = problem('missing-key', { start, end: at(meant, 'name').end }, record, meant.number!);
  problems.add({ ...found, fix: { title: `Make ${meant.name} the key`, range: { start, end: start }, text: 'key ' } });
}
