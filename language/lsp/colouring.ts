/**
 * What can be coloured without parsing, as patterns that Monarch and TextMate both understand. Most keywords may also
 * be names, so a word counts as one only in the company that it keeps. Semantic tokens settle what is left.
 */

export type Colour =
  'keyword' | 'type' | 'field' | 'function' | 'name' | 'constant' | 'number' | 'tag' | 'operator' | 'plain';

export interface ColouringRule {
  /** A regular expression that has one group for each colour, and nothing outside its groups that takes up text. */
  readonly pattern: string;
  readonly colours: readonly Colour[];
  /** {@link optionRules} also apply from here to the end of the line. */
  readonly opensOptions?: boolean;
}

type ColouredPattern = readonly [pattern: string, colour: Colour];

const r = String.raw;
const wordEnd = r`(?![\p{L}\p{M}\p{N}_])`;
const word = r`\x60?[\p{L}_][\p{L}\p{M}\p{N}_]*\x60?${wordEnd}`;
const space: ColouredPattern = [r`\s+`, 'plain'];
const gap: ColouredPattern = [r`\s*`, 'plain'];
const name = (colour: Colour): ColouredPattern => [word, colour];

/** `_` stands for the spaces inside a phrase. */
function oneOf(phrases: string): string {
  return `(?:${phrases.replaceAll(' ', '|').replaceAll('_', r`\s+`)})${wordEnd}`;
}

const keyword = (phrases: string): ColouredPattern => [oneOf(phrases), 'keyword'];

/** A keyword stands before a value. A name of the same spelling stands before an operator, or another keyword. */
const beforeValue = r`\s+(?!${oneOf('and or is in else then where on as at stop right continue order limit')})[\p{L}\d_"(\x60]`;

function rule(parts: readonly ColouredPattern[], before = ''): ColouringRule {
  const pattern = parts.map(([source]) => `(${source})`).join('') + (before && `(?=${before})`);
  return { pattern, colours: parts.map(([, colour]) => colour) };
}

function leading(parts: readonly ColouredPattern[], before?: string): ColouringRule {
  const { pattern, colours } = rule([gap, ...parts], before);
  return { pattern: `^${pattern}`, colours };
}

const filingRule = keyword('words title lc dewey ebcdic bytes');

export const optionRules: readonly ColouringRule[] = [
  rule([name('field')], r`\s*:`),
  rule([keyword('references through'), space, name('type')]),
  rule([keyword('after before of'), space, name('name')]),
  rule([keyword('check'), space, keyword('isbn issn luhn weights')]),
  rule([keyword('typed shown'), space, keyword('upper decoded isbn')]),
  rule([
    keyword(
      'optional auto internal hidden dropped fixed default repeated separator terminator column columns marc label',
    ),
  ]),
  rule([keyword('typed shown mnemonic alphabet numbers marks tag card bits mod')]),
];

/** The first that matches wins. */
export const wordRules: readonly ColouringRule[] = [
  { ...leading([keyword('type'), space, name('type'), gap, ['=', 'operator'], gap, name('type')]), opensOptions: true },
  leading([keyword('system'), space, name('type')]),
  leading([keyword('transaction steps'), space, name('function')], r`\s*(?:[@(]|$)`),
  leading([keyword('report'), space, name('function')], r`\s+of|\s*$`),
  leading([keyword('last_shipping rearrange')]),
  leading([keyword('blocks articles open ships returns closed exams lead keep turnaround advance hours')], beforeValue),
  leading([keyword('input given parameter page space heading line total')], beforeValue),
  leading([keyword('search')], r`\s*\(`),
  rule([keyword('language')], r`\s+"`),
  rule([keyword('history')], r`\s+\d`),
  rule([keyword('weight')], r`\s+\d`),
  rule([keyword('matching')], beforeValue),
  leading([keyword('public_role role'), space, name('type')], r`\s*\{|\s+label`),
  leading([keyword('includes read maintain duties')], r`\s+${word}\s*(?:[,.(}]|//|$)`),
  leading([keyword('everything')], r`\s*(?:$|//|\})`),
  leading([keyword('setup'), space, name('function')], r`\s*\{`),
  leading([keyword('run'), space, name('function')], r`\s*(?:[.,{]|$)|\s+(?:gives|prints|refused)`),
  leading([keyword('expect known_by')], beforeValue),
  rule([keyword('scenario label prints refused')], r`\s+"`),
  rule([keyword('gives_nothing')]),
  rule([keyword('gives')], r`\s*\{`),
  leading([keyword('stop')], r`\s*(?:$|//|\})`),
  rule([keyword('file calendar'), space, name('type')], r`\s*#`),
  rule([keyword('order_by group_by starts_with is_present is_absent keeping_changes new_page unique_index')]),
  rule([keyword('add_or_replace using_calendar extra_lead extra_turnaround customer_on input_for output_for')]),
  rule([keyword('find'), space, keyword('first last')], r`\s+${word}\s+in${wordEnd}`),
  rule([keyword('in'), space, keyword('free')], beforeValue),
  rule([keyword('first_open_from last_open_until is_open is_at_risk open_from open_days open_day')]),
  rule([keyword('except')], r`\s+[\d"]`),
  rule([keyword('detail group'), space, name('type')], r`\s*\{`),
  rule([keyword('header io schedule output heading line total')], r`\s*\{`),
  rule([keyword('try refused')], r`\s*\{|\s+${word}\s*\{`),
  rule([keyword('is_one_of next_auto_of')]),
  rule([keyword('exactly')], r`\s*\{`),
  rule([keyword('index order')], r`\s+${word}\s*\(`),
  rule([keyword('key')], r`\s*#|\s+${word}\s*:`),
  rule([name('field')], r`\s*:`),
  { ...rule([[':', 'operator'], gap, name('type')]), opensOptions: true },
  rule([keyword('filing'), space, filingRule]),
  rule([[oneOf('true false today'), 'constant']]),
  rule([keyword('and or not if else for in let find reserve refuse where')]),
  rule([keyword('add append remove amend change clear delete require print do')], beforeValue),
  rule([keyword('on of as like then within using from to limit contains div mod')], beforeValue),
  rule([keyword('unused at gap tab continue stop cut contract')], r`\s+\d`),
  rule([keyword('descending')]),
  rule([[oneOf('Mon Tue Wed Thu Fri Sat Sun'), 'constant']]),
  rule([name('function')], r`\(`),
  rule([name('name')]),
  rule([[r`#\d+|[@]\d+(?:-\d+)?`, 'tag']]),
  rule(
    [
      [r`\d+`, 'number'],
      space,
      keyword('days day weeks week hours hour minutes minute lines line columns column across bytes bits bit'),
    ],
    r`(?!\s*[:=.])`,
  ),
  rule([[r`\d{4}-\d\d?-\d\d?(?:T\d+:\d+)?|\d+(?:[.:]\d+)?`, 'number']]),
  rule([[r`\.\.|[!<>]=|[-+*/=<>?]`, 'operator']]),
  rule([[r`\.`, 'plain'], name('field')]),
];
