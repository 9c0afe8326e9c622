/** Obeys a checked program. */
import { CarrelError } from '../../errors.js';
import { cardColumns, numberedColumns } from '../../exchange/tagged/syntax.js';
import type { ParameterType, ParameterValue } from './commands/commands.js';
import { DeckError, deckLimits, type Completion } from './completion.js';
import { controlName, openControl } from './control-files.js';
import { readParameter } from './parameters.js';
import type { Argument, Instruction, DeckOperand } from './program.js';
import { readSelection } from './selection.js';
import type { DeckSequence } from './sequences.js';
import { wordOf, type StatementReader, type DeckToken } from './statements.js';
import type { JobStep } from './step.js';

interface JobEnvironment extends Omit<JobStep, 'control' | 'report'> {
  readonly sequences: ReadonlyMap<string, DeckSequence>;
  /** Words the place of one of the program's cards. */
  place(card: number): string;
  say(message: string): void;
}

type InstructionOf<Verb> = Extract<Instruction, { verb: Verb }>;

export class Execution {
  private highest: Completion = 0;
  private readonly step: JobStep;
  private readonly completions = new Map<string, Completion>();
  private readonly pseudoFileWriters = new Map<string, Instruction>();
  private control?: StatementReader;
  /** The statement in hand. */
  private card = 0;
  private completion: Completion = 0;
  private reading?: StatementReader;

  constructor(private readonly environment: JobEnvironment) {
    this.step = {
      ...environment,
      control: async () => {
        this.control ??= await openControl(environment.sets.named(controlName), numberedColumns);
        this.control.startCard();
        return this.control;
      },
      report: (completion, reason, place = environment.place(this.card)) => {
        environment.say(`${place}: ${reason}`);
        if (completion > this.completion) this.completion = completion;
        if (completion > this.highest) this.highest = completion;
      },
    };
  }

  /** Gives the highest completion code. */
  async run(program: readonly Instruction[]): Promise<Completion> {
    let jumpsBack = 0;
    for (let at = 0; at < program.length;) {
      const instruction = program[at++];
      [this.card, this.completion, this.reading] = [instruction.card, 0, undefined];
      if (instruction.verb === 'command') await this.command(instruction);
      else if (instruction.verb === 'IF') {
        const holds = await this.attempt(() => this.condition(instruction));
        // Neither way is safe to take.
        if (holds === undefined) break;
        if (holds) continue;
        while (program[at].verb === 'IF') at++;
        at++;
      } else if (instruction.verb === 'GOTO') {
        const target = program.findIndex(({ label }) => label === instruction.target);
        if (target < at && ++jumpsBack > deckLimits.jumpsBack) {
          this.step.report(
            8,
            `the job is stopped, as GOTO has led back ${deckLimits.jumpsBack} times, which is the limit`,
          );
          break;
        }
        at = target;
      }
    }
    return this.highest;
  }

  /** Gives undefined where the work failed, which is reported. */
  private async attempt<Result>(work: () => Promise<Result>): Promise<Result | undefined> {
    try {
      return await work();
    } catch (error) {
      if (error instanceof DeckError) this.step.report(error.completion, error.reason, error.place);
      else if (error instanceof CarrelError) this.step.report(8, error.message);
      else throw error;
      return undefined;
    }
  }

  private async command(instruction: InstructionOf<'command'>): Promise<void> {
    const { command, name, label } = instruction;
    const outcome = await this.attempt(async () => {
      // All are read before any can fail, so that a later statement finds its own data.
      const given: Argument[] = [];
      for (const [at, { token, selection }] of instruction.arguments.entries()) {
        given.push({ token: wordOf(token) === 'READ' ? await this.read(command.types[at]) : token, selection });
      }
      return command.run(this.step, ...command.types.map((type, at) => this.value(type, given[at], instruction)));
    });
    if (label !== undefined) this.completions.set(label, this.completion);
    this.environment.say(`${name.padEnd(6)} code ${this.completion}: ${outcome ?? 'failed'}`);
  }

  private async condition({ left, right, holds }: InstructionOf<'IF'>): Promise<boolean> {
    const valueOf = async (operand: DeckOperand): Promise<number> => {
      if (operand === 'READ') return Number((await this.read('number')).text);
      return typeof operand === 'number' ? operand : (this.completions.get(operand.label) ?? 0);
    };
    return holds(await valueOf(left), await valueOf(right));
  }

  /** A statement's first READ starts a new card. */
  private async read(type: ParameterType): Promise<DeckToken> {
    this.reading ??= await this.step.control();
    return readParameter(this.step, this.reading, type);
  }

  private value(type: ParameterType, { token, selection }: Argument, instruction: Instruction): ParameterValue {
    const { sets, rules, report } = this.step;
    const word = wordOf(token);
    switch (type) {
      case 'items': {
        const wanted =
          selection === undefined ? undefined : readSelection(selection, rules, (reason) => report(4, reason));
        return { set: sets.named(word), selection: wanted };
      }
      case 'output':
        if ((this.pseudoFileWriters.get(word) ?? instruction) !== instruction) {
          throw new DeckError(`${word} is a pseudo-file, so only one command may write it`);
        }
        if (word[0] === '@') this.pseudoFileWriters.set(word, instruction);
        return sets.named(word);
      case 'cards':
        return sets.named(word);
      case 'string':
        return token.text;
      case 'number':
        return Number(word);
      case 'column':
        if (Number(word) >= 1 && Number(word) <= cardColumns) return Number(word);
        throw new DeckError(`the last column must be from 1 to ${cardColumns}, not ${word}`);
      case 'switch':
        return word === 'ON';
      case 'sequence':
        return this.environment.sequences.get(word) as DeckSequence;
    }
  }
}
