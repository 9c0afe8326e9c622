/** Selection specifications, such as `#300=AC & #400=G`. */
import { quoted } from '../../values/value.js';
import { DeckError } from './completion.js';
import { textsOf, type Item, type ItemRules } from './items.js';
import { notSigns } from './statements.js';

export type ItemFilter = (item: Item) => boolean;

const mostCharacters = 128;
const selectable = [100, 102, 200, 203, 300, 400];
const testForm = new RegExp(String.raw`^[\s,]*#?(\d+)[\s,]*(=|≠|[${notSigns}]=?)[\s,]*([^\s,=][^\s,]*|=)[\s,]*$`);

/** `warn` hears of the slips that are put right. Any other is thrown. */
export function readSelection(
  written: string,
  rules: ItemRules,
  warn: (reason: string) => void,
  place?: string,
): ItemFilter {
  const tests = written.slice(0, mostCharacters).split('&');
  if (written.length > mostCharacters) {
    warn(`the selection is cut to its first ${mostCharacters} characters`);
    if (tests.length > 1 && !testForm.test(tests[tests.length - 1])) tests.pop();
  }
  const stated = tests.filter((test) => /[^\s,]/.test(test));
  if (tests.length > 1 && stated.length < tests.length) warn('the selection has an & with no test on one side');

  const all = stated.map((test): ItemFilter => {
    const fault = (reason: string): DeckError => new DeckError(`in the selection, ${reason}`, place);
    const [, digits, relation, given] = testForm.exec(test) ?? [];
    if (!digits) throw fault(`${quoted(test.trim())} is not one test, such as #300=AC. Tests are joined by &`);
    const tag = Number(digits);
    const element = selectable.includes(tag) ? (rules.at(tag) ?? rules.rangeAfter(tag)) : undefined;
    if (!element) {
      const usable = selectable.filter((each) => rules.at(each) ?? rules.rangeAfter(each));
      throw fault(`#${digits} cannot be tested. These can: #${usable.join(', #')}`);
    }
    const width = element.field.descriptor.length || Infinity;
    const value = width === 1 ? given : given.slice(0, width);
    if (value !== given) warn(`#${tag} has ${width} characters, so ${quoted(given)} is taken as ${quoted(value)}`);
    // A one-character element is sought among the value's characters. Any other starts with the value.
    const matches = (text: string): boolean =>
      text !== '' && (width === 1 ? value.includes(text) : text.startsWith(value));
    return (item) => textsOf(item, element).some(matches) === (relation === '=');
  });
  return (item) => all.every((test) => test(item));
}
