/** Slips that come from knowing Python, JavaScript or SQL. Each is told what Carrel has in its place. */
import { CstUtils } from 'langium';
import { quoted } from '../diagnostics/catalogue.js';
import { problem, replacing, type Problem } from '../diagnostics/problem.js';
import type { LexedToken } from './lexer.js';
import type { ChoiceState, TokenState } from './states.js';
import type { TokenWindow } from './token-window.js';

/** Where the parser failed. */
interface ParseFailure {
  readonly around: TokenWindow;
  readonly token: LexedToken;
  /** The token in small letters, since SQL is written either way. */
  readonly word: string;
  /** The rule that had to start here, if any. */
  readonly rule?: string;
  /** Whether all of these could have come here. */
  could(...tokens: string[]): boolean;
}

interface Advice {
  readonly text: string;
  /** Mends the slip when it is put in place of the marked tokens. */
  readonly replacement?: string;
  /** The distances of the first and last tokens to mark, if not just the one that failed. */
  readonly marks?: readonly [first: number, last: number];
}

/** Each key is a list of words that get the same advice. */
function byWord(table: Record<string, string | Advice>): Map<string, Advice> {
  const entries = Object.entries(table).flatMap(([words, advice]) =>
    words.split(' ').map((word) => [word, typeof advice === 'string' ? { text: advice } : advice] as const),
  );
  return new Map(entries);
}

const write = (replacement: string): Advice => ({ text: `Write ${quoted(replacement)}.`, replacement });

const stepWords = byWord({
  'var const': write('let'),
  'elif elsif elseif': write('else if'),
  'throw raise': 'To turn a request down, write: refuse "…"',
  assert: 'Write: require condition else refuse "…"',
  return: "To answer, write output { … }. To end the transaction, write 'stop'.",
  'while foreach loop': 'The only loop goes through records, a list or a range, as in: for x in File where … { … }',
  'break continue': "Choose a loop's records with 'where' and 'limit', or put its steps in an 'if'.",
  select: 'Write find File[key] for one record, or for x in File where … { output { … } } for several.',
  insert: 'To make a record, write: add File { field = value }',
  'update set': 'Find the record, and then write: change record { field = value }',
  'catch except': 'To go on after a refusal, write: try { … } refused why { … }',
  'switch case match': 'Write: if … { … } else if … { … }',
  pass: 'A block may be empty, so leave it out.',
});

const declarationWords = byWord({
  'table create class struct interface': 'Records are declared as: file Name #1 { header { key #1 id : number(6) } }',
  'def function procedure': 'Shared steps are declared as: steps Name(parameter : type) { … }',
  enum: 'A list of codes is declared as: type Name = code { A "meaning", B "meaning" }',
  'import include': 'A definition is one file, and takes nothing from others.',
});

const optionWords = byWord({
  'null nullable': write('optional'),
  'not required': "A field must have a value unless it is 'optional', so leave it out.",
  primary: "Put 'key' before the field's number, as in: key #1 id : number(6)",
  'autoincrement auto_increment serial': write('auto'),
  unique: "After the file's sections, write: unique index Name (field)",
  foreign: 'Write: references File',
});

const orderWords = byWord({ desc: write('descending'), 'asc ascending': 'That is the usual order, so leave it out.' });

const operatorWords = byWord({
  in: 'Compare with each value, as in: x = "A" or x = "B". For a repeated field, write: list contains x',
  between: 'Write: x >= low and x <= high',
  'like ilike': "Compare text with 'contains' or 'starts with'.",
});

function notHere({ token }: ParseFailure, advice: Advice | undefined): Advice | undefined {
  return advice && { ...advice, text: `${quoted(token.image)} cannot be used here. ${advice.text}` };
}

function touchesPrevious(around: TokenWindow, distance: number): boolean {
  return around.token(distance)?.startOffset === (around.token(distance - 1)?.endOffset ?? NaN) + 1;
}

function comment({ around }: ParseFailure): Advice | undefined {
  const text = 'A comment starts with //.';
  // The parser may have taken `#` for the start of a field, and `--` for two minus signs before a name.
  for (const first of [0, -1, -2, -3]) {
    const isField = around.is(first + 2, ':') || around.token(first + 1)?.tokenType.name === 'INT';
    const hasWords =
      around.token(first + 1) !== undefined && !around.startsLine(first + 1) && !around.is(first + 1, '{');
    if (first >= -1 && around.is(first, '#') && hasWords && !isField) {
      return { text, replacement: '//', marks: [first, first] };
    }
    const isDashes = around.is(first, '-') && around.is(first + 1, '-') && touchesPrevious(around, first + 1);
    if (isDashes && !touchesPrevious(around, first)) return { text, replacement: '//', marks: [first, first + 1] };
  }
  return undefined;
}

/** `n = n + 1`, `n += 1`, `n++` and `item.copies = 2`. */
function assignment({ around, token, rule }: ParseFailure): Advice | undefined {
  const end = rule === 'Step' ? around.pastPath(0) : undefined;
  if (end === undefined) return undefined;
  const isCompound = around.is(end, '+', '-', '*', '/') && around.is(end + 1, '=', '+', '-');
  if (!around.is(end, '=') && !isCompound) return undefined;
  const marks = [0, end - 1] as const;
  if (end > 1)
    return { text: `To give a field a value, write: change ${token.image} { ${around.token(2)!.image} = … }`, marks };
  const text =
    `A value is named once, as in let ${token.image} = …, and never changes. ` +
    'To count or add up, write count(x in File) or sum(x.field for x in File).';
  return { text, marks };
}

function foreignWord(failure: ParseFailure): Advice | undefined {
  const { around, word, rule, could } = failure;
  if (rule === 'Step' && stepWords.has(word)) return notHere(failure, stepWords.get(word));
  if (rule === 'Declaration') return notHere(failure, declarationWords.get(word));
  if (around.startsLine(0) && !operatorWords.has(word)) return undefined;
  if (could('optional', 'references')) return notHere(failure, optionWords.get(word));
  if (could('descending') && orderWords.has(word)) return notHere(failure, orderWords.get(word));
  if (!could('contains')) return undefined;
  if (word === 'not' && around.is(1, 'in')) return { ...operatorWords.get('in')!, marks: [0, 1] };
  return notHere(failure, operatorWords.get(word));
}

/** `today + 2 weeks`. */
function unitOfTime(failure: ParseFailure): Advice | undefined {
  const { around, word, could } = failure;
  const number = around.token(-1);
  const unit = /^(day|week|month|year)s?$/.exec(word)?.[1];
  if (!unit || number?.tokenType.name !== 'INT' || around.startsLine(0) || !could('*') || could('days'))
    return undefined;
  const text = 'A number that is added to a date, or taken from one, counts days.';
  if (unit === 'month' || unit === 'year') return notHere(failure, { text: `${text} Give the number of days.` });
  const days = String(Number(number.image) * (unit === 'week' ? 7 : 1));
  return notHere(failure, { text: `${text} Write just ${days}.`, replacement: days, marks: [-1, 0] });
}

function comparison({ around, could }: ParseFailure): Advice | undefined {
  if (around.is(-1, '<') && around.is(0, '>')) return { ...write('!='), marks: [-1, 0] };
  if (!could('present', 'absent')) return undefined;
  const isNull = (distance: number): boolean =>
    /^(null|none|nil|undefined)$/i.test(around.token(distance)?.image ?? '');
  if (isNull(0)) return { text: "Write 'is absent'.", replacement: 'absent' };
  const isNegated = around.token(0)!.image.toLowerCase() === 'not' && isNull(1);
  return isNegated ? { text: "Write 'is present'.", replacement: 'present', marks: [0, 1] } : undefined;
}

/** Where any value could stand, the parser has already taken the `f` for a name. */
function formattedString({ around }: ParseFailure): Advice | undefined {
  const prefix = [0, -1].find(
    (distance) =>
      around.is(distance, 'f') &&
      around.token(distance + 1)?.image.startsWith('"') &&
      touchesPrevious(around, distance + 1),
  );
  if (prefix === undefined) return undefined;
  return { text: 'Any text may have {values} in it, so leave out the f.', marks: [prefix, prefix] };
}

function punctuation({ around, word, rule, could }: ParseFailure): Advice | undefined {
  if (around.startsLine(0)) return undefined;
  const afterValue = could('*');
  if (afterValue && could('{') && (word === ':' || word === 'then')) return { text: 'Put the steps in braces: { … }' };
  if (afterValue && word === ':' && could(',', '}')) return { text: 'Write: name = value', replacement: ' =' };
  if (afterValue && word === '?') return { text: 'To choose between values, write: if condition then a else b' };
  if (afterValue && word === '[')
    return { text: 'To get a record by its key, write find File[key]. For the first of a list, write first(list).' };
  if (word === ':' && around.is(-2, 'let'))
    return { text: 'A variable takes the type of its value. Write: let name = value' };
  if (word === '[' && could('today'))
    return { text: 'A list cannot be written out. Lists are the values of repeated fields.' };
  if (word === '*' && around.is(-2, 'count')) return { text: 'Write count(x in File), or just count in a total.' };
  if (word === '(' && around.is(-1, 'print'))
    return { text: "'print' takes a report. To show a value, write: output { name = value }" };
  if (word === '(' && around.is(-1, 'for')) return { text: 'Write: for x in File where … { … }' };
  if (word === 'of' && around.is(-2, 'for')) return write('in');
  if (word === '(' && around.is(-2, 'in') && !afterValue) {
    const text =
      "Only a file, a record's details or a repeated field can follow 'in'. To go through several values, declare a field as 'repeated'.";
    return { text, marks: [-1, -1] };
  }
  if (word === '(' && around.is(-2, '.')) {
    return { text: 'A function goes before its value, as in upper(item.title).', marks: [-1, -1] };
  }
  const isDeleteFrom = rule === 'Step' && around.is(-2, 'delete') && around.is(-1, 'from');
  return isDeleteFrom ? { text: 'Find the record, and then write: delete record', marks: [-2, -1] } : undefined;
}

const habits = [comment, assignment, unitOfTime, comparison, foreignWord, formattedString, punctuation];

/** `state` is what had to match; `wanted` also holds the optional things that could have come here. */
export function habitProblem(
  around: TokenWindow,
  state: TokenState | ChoiceState | undefined,
  wanted: readonly TokenState[],
): Problem | undefined {
  const token = around.token(0)!;
  const failure: ParseFailure = {
    around,
    token,
    word: token.image.toLowerCase(),
    rule: state?.kind === 'choice' ? state.rule : undefined,
    could: (...tokens) => tokens.every((name) => wanted.some((one) => one.token === name)),
  };
  for (const habit of habits) {
    const advice = habit(failure);
    if (!advice) continue;
    const [first, last] = (advice.marks ?? [0, 0]).map((distance) => CstUtils.tokenToRange(around.token(distance)!));
    return replacing(
      problem('written-otherwise', { start: first.start, end: last.end }, advice.text),
      advice.replacement,
    );
  }
  return undefined;
}
