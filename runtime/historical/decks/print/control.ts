/** Reads print-control statements, a set at a time. */
import { cardColumns } from '../../../exchange/tagged/syntax.js';
import { quoted } from '../../../values/value.js';
import { pageShape } from '../printer.js';
import { readSelection, type ItemFilter } from '../selection.js';
import {
  fileName,
  isSymbol,
  languages,
  numberOf,
  wordOf,
  type StatementReader,
  type DeckToken,
} from '../statements.js';
import { reportFault, type JobStep } from '../step.js';
import type { PrintAction, Instructions } from './instructions.js';
import { Phrase } from './phrase.js';

const mostItemLines = 30;

const keywords = {
  list: ['LIST', 'PRINT'],
  select: ['SELECT'],
  space: ['SPACE'],
  page: ['PAGE', 'P'],
  line: ['LINE', 'L'],
  heading: ['HEADING', 'HEAD', 'H'],
  skip: ['SKIP', 'S'],
  end: ['END'],
  go: ['GO'],
};
type ControlCardKind = keyof typeof keywords | 'format';

const kindOfWord = new Map(
  Object.entries(keywords).flatMap(([kind, words]) => words.map((word) => [word, kind as ControlCardKind] as const)),
);

/** Takes the noise, and the keyword if there is one. A string is noise too, unless it is all that a format has to print. */
function identify(phrase: Phrase): ControlCardKind | undefined {
  const tokens = phrase.rest;
  const telling = tokens.findIndex(
    (token) => kindOfWord.has(wordOf(token)) || numberOf(token) !== undefined || token.kind === 'symbol',
  );
  const kind = kindOfWord.get(wordOf(tokens[telling]));
  const literal = tokens.findLastIndex((token) => token.kind === 'string');
  const isLiteral =
    !kind && literal >= 0 && (telling < 0 || literal < telling) && !tokens.some((token) => isSymbol(token, '#'));
  for (let noise = isLiteral ? literal : kind ? telling + 1 : telling; noise > 0; noise--) phrase.take();
  return kind ?? (isLiteral || telling >= 0 ? 'format' : undefined);
}

/** `[start | +gap [TAB start]] text [CONTINUE IN column] [STOP IN column]` */
function format(phrase: Phrase): PrintAction {
  const gap = phrase.takesSymbol('+') ? phrase.needsNumber('the gap after +') : undefined;
  const at = phrase.number('the starting column') ?? (gap === undefined ? 1 : undefined);
  const text = phrase.text();
  const indent = wordOf(phrase.peek('STOP')) === 'STOP' ? undefined : phrase.number('the column to CONTINUE in');
  const stop =
    wordOf(phrase.peek('STOP')) === 'STOP'
      ? phrase.needsNumber('the column to STOP in')
      : phrase.number('the column to STOP in');
  phrase.finish();
  if (stop !== undefined && stop <= Math.max(at ?? 0, indent ?? 0)) {
    throw phrase.fault(`the text cannot STOP in column ${stop}, as it starts in ${Math.max(at ?? 0, indent ?? 0)}`);
  }
  return { kind: 'format', text, placement: { at, gap, continue: indent ?? at, stop } };
}

/** `[start] string`, where the string may be one word without quotes. */
function heading(phrase: Phrase): PrintAction {
  const tokens = phrase.rest;
  const text = tokens.find(({ kind }) => kind === 'string') ?? tokens.at(-1);
  if (!text || text.kind === 'symbol') throw phrase.fault('the HEADING has no text');
  const before = tokens.slice(0, tokens.indexOf(text));
  const at = before.some((token) => numberOf(token) !== undefined) ? phrase.number('the starting column') : undefined;
  if (text.kind === 'word' && tokens.length > (at === undefined ? 1 : 2)) {
    throw phrase.fault('a HEADING of several words needs quotes');
  }
  if (text.text.length > pageShape.columns) throw phrase.fault(`a HEADING has at most ${pageShape.columns} characters`);
  if (text.kind === 'string' && phrase.peek() === text) phrase.take();
  if (text.kind === 'string') phrase.finish();
  return { kind: 'heading', text: text.text, at: at ?? 1 };
}

function nameOf(phrase: Phrase, token: DeckToken | undefined): string {
  const name = token?.text.toUpperCase() ?? '';
  if (fileName.test(name)) return name;
  throw phrase.fault(token ? `${quoted(token.text)} is not a file name` : 'the file name is missing');
}

class SetReader {
  readonly instructions: Instructions = { files: [], actions: [], faulty: false };
  private readonly stated = new Set<string>();

  constructor(private readonly step: JobStep) {}

  read(kind: ControlCardKind, phrase: Phrase): void {
    const { instructions } = this;
    switch (kind) {
      case 'list':
        return this.list(phrase);
      case 'select':
        return this.select(phrase);
      case 'space':
        this.once('SPACE', phrase);
        instructions.space = phrase.needsNumber('the number of lines', 0, mostItemLines);
        return phrase.finish();
      case 'page':
      case 'line': {
        this.once('PAGE or LINE', phrase);
        const at = phrase.number('the starting column') ?? 1;
        instructions.group = { at, text: phrase.text(), newPage: kind === 'page' };
        return phrase.finish();
      }
      case 'heading':
        this.once('HEADING', phrase);
        return void instructions.actions.push(heading(phrase));
      case 'skip':
        return this.skip(phrase);
      case 'format':
        return void instructions.actions.push(format(phrase));
      case 'go':
        return this.go(phrase);
      case 'end':
        return phrase.finish();
    }
  }

  private once(statement: string, phrase: Phrase): void {
    if (this.stated.has(statement)) throw phrase.fault(`a set of instructions has only one ${statement} statement`);
    this.stated.add(statement);
  }

  private selection(text: string, { place }: Phrase): ItemFilter {
    return readSelection(text, this.step.rules, (reason) => this.step.report(4, reason, place), place);
  }

  /** `FILE name` or `FILES (name …)`. A name may be followed by `('selection')`. */
  private list(phrase: Phrase): void {
    const tokens = phrase.rest;
    const opensSelection = (at: number): boolean => isSymbol(tokens[at], '(') && tokens[at + 1]?.kind === 'string';
    const bracket = tokens.findIndex((token, at) => isSymbol(token, '(') && !opensSelection(at));
    const word = tokens.findIndex((token, at) => /^FILES?$/.test(wordOf(token)) && at + 1 < tokens.length);
    let at = (bracket >= 0 ? bracket : word) + 1;
    do {
      if (bracket >= 0 && at >= tokens.length) throw phrase.fault('a ) is missing');
      const name = nameOf(phrase, tokens[at++]);
      const selected = opensSelection(at) && isSymbol(tokens[at + 2], ')');
      const selection = selected ? this.selection(tokens[at + 1].text, phrase) : undefined;
      this.instructions.files.push({ name, selection, place: phrase.place });
      at += selected ? 3 : 0;
    } while (bracket >= 0 ? !isSymbol(tokens[at], ')') : wordOf(tokens[word]) === 'FILES' && at < tokens.length);
    for (let taken = bracket >= 0 ? at + 1 : at; taken > 0; taken--) phrase.take();
    phrase.finish();
  }

  private select(phrase: Phrase): void {
    this.once('SELECT', phrase);
    if (phrase.peek('IF', 'WHEN')?.kind === 'word') phrase.take();
    const { rest } = phrase;
    if (rest.length === 0) throw phrase.fault("the selection is missing, as in SELECT ITEMS IF '#300=A'");
    const isQuoted = rest.some(({ kind }) => kind === 'string');
    const tokens = isQuoted ? [phrase.peek() && phrase.take()] : rest;
    this.instructions.selection = this.selection(
      tokens
        .map((token) => token?.text)
        .join(' ')
        .replaceAll('# ', '#'),
      phrase,
    );
    if (isQuoted) phrase.finish();
  }

  private skip(phrase: Phrase): void {
    const { actions } = this.instructions;
    actions.push({ kind: 'skip', lines: phrase.number('the number of lines', 1, mostItemLines - 1) ?? 1 });
    phrase.finish();
    const lines = actions.reduce((sum, action) => sum + (action.kind === 'skip' ? action.lines : 0), 1);
    if (lines > mostItemLines)
      throw phrase.fault(`an item has at most ${mostItemLines} lines, and these SKIPs make ${lines}`);
  }

  private go(phrase: Phrase): void {
    const { place } = phrase;
    const named = phrase.takesSymbol('(');
    const file = named ? nameOf(phrase, phrase.take()) : undefined;
    const column = named ? phrase.number('the last column', 1, cardColumns) : undefined;
    if (named && !phrase.takesSymbol(')')) throw phrase.fault('a ) is missing');
    phrase.finish();
    this.instructions.go = { file, column, place };
  }
}

/** Reads as far as END or GO, reporting every fault on the way. */
export function readInstructions(step: JobStep, reader: StatementReader): Instructions {
  const set = new SetReader(step);
  const { instructions } = set;
  const fail = (reason: string, place: string): void => {
    step.report(8, reason, place);
    instructions.faulty = true;
  };
  for (let statement; (statement = reader.next(languages.print));) {
    const phrase = new Phrase(statement, step.rules, reader.place);
    const kind = identify(phrase);
    try {
      if (kind) set.read(kind, phrase);
      else if (statement.tokens.length > 0) {
        step.report(4, `the statement that starts ${quoted(statement.tokens[0].text)} is all noise`, phrase.place);
      }
    } catch (error) {
      reportFault(step, error);
      instructions.faulty = true;
    }
    if (kind !== 'end' && kind !== 'go') continue;
    if (instructions.faulty) return instructions;
    if (instructions.files.length === 0) fail('the set of instructions has no LIST statement', phrase.place);
    else if (!instructions.group && instructions.actions.every((action) => action.kind === 'skip')) {
      fail('the set of instructions has no format statement, so nothing would be printed', phrase.place);
    }
    return instructions;
  }
  fail('the file ends with no END or GO statement', reader.place(reader.lastCard));
  return instructions;
}
