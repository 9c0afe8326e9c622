/** Reads and checks a program of commands. With any error in it, none of it is run. */
import { quoted } from '../../values/value.js';
import { counted } from '../../wording.js';
import { commands, type Command, type ParameterType } from './commands/commands.js';
import { DeckError } from './completion.js';
import { parameterFault } from './parameters.js';
import type { DeckSequence } from './sequences.js';
import { isSymbol, languages, notSigns, numberOf, wordOf, type StatementReader, type DeckToken } from './statements.js';

export interface Argument {
  readonly token: DeckToken;
  /** What follows a file name in brackets. */
  readonly selection?: string;
}

/** A command's last completion code, a number, or a number from CONTROL. */
export type DeckOperand = { readonly label: string } | number | 'READ';

export type Instruction = { readonly label?: string; readonly card: number } & (
  | { readonly verb: 'command'; readonly name: string; readonly command: Command; readonly arguments: Argument[] }
  | { readonly verb: 'IF'; readonly left: DeckOperand; readonly right: DeckOperand; readonly holds: DeckComparison }
  | { readonly verb: 'GOTO'; readonly target: string }
  | { readonly verb: 'PROGRAM' | 'END' }
);

type DeckComparison = (left: number, right: number) => boolean;

const comparisons = new Map<string, DeckComparison>([
  ['=', (a, b) => a === b],
  ['~', (a, b) => a !== b],
  ['~=', (a, b) => a !== b],
  ['<', (a, b) => a < b],
  ['>', (a, b) => a > b],
  ['<=', (a, b) => a <= b],
  ['~>', (a, b) => a <= b],
  ['>=', (a, b) => a >= b],
  ['~<', (a, b) => a >= b],
]);

const parameterCounts = new Map<string, number>([
  ...Object.entries({ PROGRAM: 0, PROG: 0, END: 0, GOTO: 1, IF: 3 }),
  ...Array.from(commands, ([name, { types }]) => [name, types.length] as const),
]);

/** A statement whose parts are known, but not yet checked. */
interface Written {
  readonly label?: string;
  readonly verb: string;
  readonly arguments: Argument[];
  readonly card: number;
}

function argumentsOf(tokens: readonly DeckToken[]): Argument[] {
  const all: Argument[] = [];
  for (let at = 0; at < tokens.length; at++) {
    const selected =
      isSymbol(tokens[at + 1], '(') && tokens[at + 2]?.kind !== 'symbol' && isSymbol(tokens[at + 3], ')');
    all.push({ token: tokens[at], selection: selected ? tokens[at + 2].text : undefined });
    if (selected) at += 3;
  }
  return all;
}

function argumentFault(type: ParameterType, token: DeckToken): string | undefined {
  return wordOf(token) === 'READ' ? undefined : parameterFault(type, token);
}

/** A label may be in any column, and may be a command's name, so it is told by what follows it. */
function takeApart(tokens: readonly DeckToken[], card: number): Written {
  const all = argumentsOf(tokens);
  const first = wordOf(tokens[0]);
  const second = wordOf(tokens[1]);
  const fits = (word: string, given: readonly Argument[]): boolean =>
    parameterCounts.get(word) === given.length &&
    !commands.get(word)?.types.some((type, at) => argumentFault(type, given[at].token));
  const labelled = parameterCounts.has(first)
    ? !fits(first, all.slice(1)) && fits(second, all.slice(2))
    : parameterCounts.has(second);
  if (labelled) return { label: tokens[0].text.toUpperCase(), verb: second, arguments: all.slice(2), card };
  return { verb: first || tokens[0].text, arguments: all.slice(1), card };
}

class ProgramChecker {
  private readonly labels = new Map<string, Written>();

  constructor(
    private readonly statements: readonly Written[],
    private readonly sequences: ReadonlyMap<string, DeckSequence>,
  ) {
    for (const each of statements.toReversed()) if (each.label !== undefined) this.labels.set(each.label, each);
  }

  instruction(at: number): Instruction {
    const written = this.statements[at];
    const { label, verb, card, arguments: given } = written;
    this.checkForm(written);
    const opens = verb === 'PROGRAM' || verb === 'PROG';
    if (opens !== (at === 0)) throw new DeckError('a program has one PROGRAM statement, at its start');
    if ((verb === 'END') !== (at === this.statements.length - 1)) {
      throw new DeckError('a program has one END statement, at its end');
    }
    if (opens || verb === 'END') return { verb: opens ? 'PROGRAM' : 'END', label, card };
    if (verb === 'GOTO') return { verb, label, card, target: this.target(given[0].token) };
    if (verb === 'IF') {
      const [left, sign, right] = given.map(({ token }) => token);
      const holds = comparisons.get(sign.text.replace(new RegExp(`[≠${notSigns}]`), '~'));
      if (!holds) throw new DeckError(`${quoted(sign.text)} is not a comparison, such as = or ¬=`);
      if (this.statements[at + 1].verb === 'END') throw new DeckError('IF needs a command or a GOTO after it');
      return { verb, label, card, left: this.operand(left), right: this.operand(right), holds };
    }
    const command = commands.get(verb) as Command;
    command.types.forEach((type, index) => this.checkArgument(type, given[index], `parameter ${index + 1} of ${verb}`));
    return { verb: 'command', label, card, name: verb, command, arguments: given };
  }

  private checkForm(written: Written): void {
    const { label, verb, arguments: given } = written;
    const count = parameterCounts.get(verb);
    if (count === undefined) {
      const words = [verb, ...given.slice(0, 1).map(({ token }) => token.text)].join(' ');
      throw new DeckError(`${quoted(words)} names no command. The commands are ${[...commands.keys()].join(', ')}`);
    }
    if (label !== undefined && !/^[A-Z\d]{1,6}$/.test(label)) {
      throw new DeckError(`${quoted(label)} is not a label, which has up to 6 letters or digits`);
    }
    const other = label === undefined ? written : this.labels.get(label);
    if (other !== written) throw new DeckError(`an earlier statement has the label ${label}`);
    if (given.length === count) return;
    if (verb === 'IF') throw new DeckError('IF compares two labels or numbers, as in IF CHECK = 6;');
    const hint = given.length > count ? '. Is a ; or a quote missing?' : '';
    throw new DeckError(`${verb} takes ${counted(count, 'parameter')}, not ${given.length}${hint}`);
  }

  private checkArgument(type: ParameterType, { token, selection }: Argument, what: string): void {
    if (selection !== undefined && type !== 'items') {
      throw new DeckError(`${what} cannot have a selection, which is for an internal file that is read`);
    }
    if (type === 'sequence' && !this.sequences.has(wordOf(token))) {
      throw new DeckError(`${quoted(token.text)} is not a sequence. They are ${[...this.sequences.keys()].join(', ')}`);
    }
    const fault = argumentFault(type, token);
    if (fault) throw new DeckError(`in ${what}, ${fault}`);
  }

  private target(token: DeckToken): string {
    const found = this.labels.get(wordOf(token));
    if (!found) throw new DeckError(`no statement has the label ${quoted(token.text)}`);
    if (found === this.statements[0]) throw new DeckError('GOTO cannot lead to the PROGRAM statement');
    return wordOf(token);
  }

  /** Digits are a number only where no statement has them as its label. */
  private operand(token: DeckToken): DeckOperand {
    const label = wordOf(token);
    if (label === 'READ') return label;
    const found = this.labels.get(label);
    if (found && commands.has(found.verb)) return { label };
    if (found) throw new DeckError(`${label} labels ${found.verb}, which has no completion code`);
    const number = numberOf(token);
    if (number === undefined) throw new DeckError(`no command has the label ${quoted(token.text)}`);
    return number;
  }
}

export function readProgram(
  reader: StatementReader,
  sequences: ReadonlyMap<string, DeckSequence>,
): { instructions: Instruction[]; errors: DeckError[] } {
  const statements: Written[] = [];
  for (let next; (next = reader.next(languages.commands));) {
    if (next.tokens.length > 0) statements.push(takeApart(next.tokens, next.card));
  }
  if (statements.length < 2) throw new DeckError('a program needs PROGRAM; and END;', reader.place(reader.lastCard));
  const checker = new ProgramChecker(statements, sequences);
  const errors: DeckError[] = [];
  const instructions = statements.flatMap(({ card }, at) => {
    try {
      return [checker.instruction(at)];
    } catch (error) {
      if (!(error instanceof DeckError)) throw error;
      errors.push(new DeckError(error.reason, reader.place(card)));
      return [];
    }
  });
  return { instructions, errors };
}
