/** One test of a selection, such as `#300=AC`, `#201<1/1/70` or `COUNT #400>1`. */
import { Misfit, quoted } from '../../values/value.js';
import type { DeckError } from './completion.js';
import { textsOf, type Item, type ItemRules } from './items.js';

export type ItemFilter = (item: Item) => boolean;

interface WrittenTest {
  readonly tag: number;
  /** The test is of how many values the element has. */
  readonly isCount: boolean;
  /** Anything but the keys of `comparisons` is a way to write "not equal". */
  readonly relation: string;
  readonly value: string;
}

const comparisons: Record<string, (a: number, b: number) => boolean> = {
  '=': (a, b) => a === b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
};

/** The six tags that the thesis's own system could test. Each tests all of its field's values, and as text. */
const originalTags = [100, 102, 200, 203, 300, 400];

export function itemTest(
  test: WrittenTest,
  rules: ItemRules,
  warn: (reason: string) => void,
  fault: (reason: string) => DeckError,
): ItemFilter {
  if (!Object.hasOwn(comparisons, test.relation)) {
    const isEqual = itemTest({ ...test, relation: '=' }, rules, warn, fault);
    return (item) => !isEqual(item);
  }
  const { tag, relation, value: given } = test;
  const compare = comparisons[relation];
  const element = rules.at(tag) ?? rules.rangeAfter(tag);
  if (!element) throw fault(`there is no element #${tag}`);
  const isOriginal = originalTags.includes(tag);
  const tested = isOriginal || !rules.at(tag) ? element : { ...element, first: tag, last: tag };
  const textsIn = (item: Item): string[] => textsOf(item, tested).filter((text) => text !== '');

  if (test.isCount) {
    if (!/^\d+$/.test(given)) throw fault(`COUNT is compared with a whole number, not ${quoted(given)}`);
    return (item) => compare(textsIn(item).length, Number(given));
  }
  const { type, descriptor } = element.field;
  if ((type.kind === 'date' || type.kind === 'money') && !(isOriginal && relation === '=')) {
    const wanted = rules.magnitude(element, given);
    if (wanted instanceof Misfit) throw fault(`#${tag} ${wanted.reason}`);
    return (item) =>
      textsIn(item).some((text) => {
        const own = rules.magnitude(element, text);
        return typeof own === 'number' && compare(own, wanted);
      });
  }
  if (relation !== '=') throw fault(`${relation} compares a date, a price or a COUNT, and #${tag} is none of those`);
  const width = descriptor.length || Infinity;
  const value = width === 1 ? given : given.slice(0, width);
  if (value !== given) warn(`#${tag} has ${width} characters, so ${quoted(given)} is taken as ${quoted(value)}`);
  // A one-character element is sought among the value's characters. Any other starts with the value.
  return (item) => textsIn(item).some((text) => (width === 1 ? value.includes(text) : text.startsWith(value)));
}
