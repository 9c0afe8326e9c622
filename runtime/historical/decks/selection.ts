/**
 * Selection specifications, such as `#300=AC & (#400=G | #601=HOLMES)`.
 *
 *   selection   = alternative, then any number of `|` alternative
 *   alternative = operand, then any number of `&` operand
 *   operand     = test, or ( selection ), or a "not" sign and an operand
 */
import { quoted } from '../../values/value.js';
import { DeckError } from './completion.js';
import type { ItemRules } from './items.js';
import { itemTest, type ItemFilter } from './item-tests.js';
import { notSigns } from './statements.js';

export type { ItemFilter };

const mostCharacters = 128;

const gap = String.raw`[\s,]*`;
const relations = `=|≠|[<>]=?|[${notSigns}]=?`;
const testStart = String.raw`(COUNT${gap})?#?(\d+)${gap}(${relations})${gap}`;
/** A `|` may be one of a value's characters. It means "or" where it ends the value, or an operand follows it. */
const orSign = String.raw`\|(?:[\s,(${notSigns}]|(?:COUNT)?#?\d+${gap}(?:${relations})|COUNT\s)`;

/** Within brackets, `)` ends a value. */
function testForm(isBracketed: boolean): RegExp {
  const character = String.raw`(?!${orSign})[^\s,&${isBracketed ? ')' : ''}]`;
  return new RegExp(`^${testStart}(?:"([^"]+)"|((?!=)(?:${character})+|=))`, 'i');
}

/** `warn` hears of the slips that are put right. Any other is thrown. */
export function readSelection(
  written: string,
  rules: ItemRules,
  warn: (reason: string) => void,
  place?: string,
): ItemFilter {
  let text = written.slice(0, mostCharacters);
  if (written.length > mostCharacters) {
    warn(`the selection is cut to its first ${mostCharacters} characters`);
    const lastJoin = Math.max(text.lastIndexOf('&'), text.lastIndexOf('|'));
    if (lastJoin >= 0 && !testForm(false).test(withoutGap(text.slice(lastJoin + 1)))) text = text.slice(0, lastJoin);
  }
  const fault = (reason: string): DeckError => new DeckError(`in the selection, ${reason}`, place);
  return new SelectionReader(text, rules, warn, fault).whole();
}

function withoutGap(text: string): string {
  return text.replace(/^[\s,]+/, '');
}

class SelectionReader {
  private rest: string;
  private depth = 0;

  constructor(
    text: string,
    private readonly rules: ItemRules,
    private readonly warn: (reason: string) => void,
    private readonly fault: (reason: string) => DeckError,
  ) {
    this.rest = withoutGap(text);
  }

  whole(): ItemFilter {
    if (/^[\s,&]*$/.test(this.rest)) {
      if (this.rest !== '') this.warnOfStrayAnd();
      return () => true;
    }
    const filter = this.selection();
    if (this.rest !== '') throw this.fault(`there is a ) with no ( before it`);
    return filter;
  }

  private selection(): ItemFilter {
    const alternatives = [this.alternative()];
    while (this.take('|')) alternatives.push(this.alternative());
    return (item) => alternatives.some((filter) => filter(item));
  }

  private alternative(): ItemFilter {
    const operands: ItemFilter[] = [];
    let hasGap = false;
    do {
      if (this.isAtEndOfOperand()) hasGap = true;
      else operands.push(this.operand());
    } while (this.take('&'));
    if (operands.length === 0) throw this.fault('a test is missing beside a | or a bracket');
    if (hasGap) this.warnOfStrayAnd();
    return (item) => operands.every((filter) => filter(item));
  }

  private operand(): ItemFilter {
    const start = this.rest;
    if ([...notSigns].some((sign) => this.take(sign))) {
      const negated = this.operand();
      return (item) => !negated(item);
    }
    const filter = this.take('(') ? this.bracketed() : this.test();
    if (filter && this.isAtEndOfOperand()) return filter;
    const shown = quoted(start.split('&')[0].trim());
    throw this.fault(`${shown} is not one test, such as #300=AC. Tests are joined by & or |`);
  }

  private bracketed(): ItemFilter {
    this.depth++;
    const filter = this.selection();
    this.depth--;
    if (!this.take(')')) throw this.fault('there is a ( with no ) after it');
    return filter;
  }

  private test(): ItemFilter | undefined {
    const match = testForm(this.depth > 0).exec(this.rest);
    if (!match) return undefined;
    const [all, count, digits, relation, inQuotes, bare] = match;
    this.take(all);
    const test = { tag: Number(digits), isCount: count !== undefined, relation, value: inQuotes ?? bare };
    return itemTest(test, this.rules, this.warn, this.fault);
  }

  private isAtEndOfOperand(): boolean {
    return /^($|[&|)])/.test(this.rest);
  }

  private take(text: string): boolean {
    if (!this.rest.startsWith(text)) return false;
    this.rest = withoutGap(this.rest.slice(text.length));
    return true;
  }

  private warnOfStrayAnd(): void {
    this.warn('the selection has an & with no test on one side');
  }
}
