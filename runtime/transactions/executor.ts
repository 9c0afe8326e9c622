/** Runs one request, synchronously, on an overlay: all of its writes stay there, or none. */
import type { Evaluator } from '../evaluation/expressions.js';
import { emptySlots, Refused, type Operand } from '../evaluation/frame.js';
import { recorderOf, type Recorder } from '../history/recorder.js';
import { markUndone } from '../history/undoing.js';
import type { Overlay } from '../storage/overlay.js';
import type { InputMap } from '../tables/transactions.js';
import type { Bytes } from '../values/bytes.js';
import { quoted } from '../values/value.js';
import { Interrupted, type Watch } from '../watch.js';
import { invalid, type Answer } from './answers.js';
import { Changes, type Dependants } from './changes.js';
import { dependantsIn } from './dependants.js';
import { InputChecker, Invalid, mapFor } from './inputs.js';
import { maintenanceOf } from './maintenance.js';
import { Output } from './output.js';
import type { Execution, Procedure, Request } from './procedure.js';
import { Receipt } from './receipts.js';
import { ruleBook, type RuleBook } from './rules.js';
import { StepCompiler } from './steps.js';
import { runUndo } from './undo.js';

export interface Result {
  readonly answer: Answer;
  /** For a `worded` request: each row as a terminal shows it. */
  readonly lines?: readonly string[];
  /** For each of those lines, whether the definition worded it with `as`. */
  readonly areSentences?: readonly boolean[];
  /** For a `worded` request: the keys of the records that it added, changed or deleted. */
  readonly touched?: readonly Bytes[];
  /** The keys of the closures that it added or changed, if any. */
  readonly closures?: readonly Bytes[];
  /** The number of its entry in the history, if the system keeps one and some record was changed. */
  entry?: number;
  /** Its watch ended it. The answer is a refusal, which is not kept under the request's id. */
  readonly interrupted?: Interrupted;
}

export interface Moment {
  readonly today: number;
  /** The minute within today, as a datetime. */
  readonly now: number;
  /** By the machine's own clock, since 1970. It only dates request ids. */
  readonly minute: number;
  /** As the history has it. Empty for a system that keeps none. */
  readonly time: string;
  /** Who runs the requests that do not say. */
  readonly who?: string;
}

export class Executor {
  /** The declared transactions, and then each file's maintenance. */
  readonly procedures: ReadonlyMap<string, Procedure>;
  readonly rules: RuleBook;
  readonly recorder: Recorder | undefined;
  private readonly dependants: Dependants;
  private readonly checkers = new Map<InputMap, InputChecker>();

  constructor(readonly evaluator: Evaluator) {
    const { schema } = evaluator;
    const steps = new StepCompiler(evaluator);
    const procedures = [
      ...schema.tables.transactions.map((table) => steps.procedure(table)),
      ...schema.kinds.flatMap((kind) => maintenanceOf(evaluator, kind)),
    ];
    this.procedures = new Map(procedures.map((procedure) => [procedure.name, procedure]));
    this.rules = ruleBook(schema);
    this.recorder = recorderOf(schema);
    this.dependants = dependantsIn(evaluator, this.rules);
  }

  /** Whatever it throws, such as NotFetched, the overlay is as it was. Otherwise the caller settles or undoes it. */
  execute(request: Request, overlay: Overlay, moment: Moment, watch: Watch): Result {
    watch.answerSize = 0;
    try {
      if (request.requestId === undefined) return this.run(request, overlay, moment, watch);
      const receipt = new Receipt(overlay, request, watch);
      const earlier = receipt.earlierOutcome();
      if (earlier) return earlier;
      const result = this.run(request, overlay, moment, watch);
      receipt.keep(result, moment.minute);
      return result;
    } catch (error) {
      overlay.undo();
      if (error instanceof Invalid) return { answer: invalid(error.message, error.field) };
      if (error instanceof Interrupted) {
        return { answer: { ok: false, error: 'refused', message: error.message }, interrupted: error };
      }
      throw error;
    }
  }

  private run(request: Request, overlay: Overlay, moment: Moment, watch: Watch): Result {
    const { today, now } = moment;
    const who = request.who ?? moment.who;
    const records = new Changes(overlay, this.rules, this.dependants, now, watch);
    const output = new Output(request.worded === true, watch);
    const procedure = request.undo ? undefined : this.procedureOf(request);
    const slots = procedure ? this.checkedInputs(procedure, request, today, records) : [];
    const run = { slots, today, now, records, overlay, request, who, output };
    const result = this.perform(procedure, run);
    if (!this.recorder || !overlay.hasUnsettledWrites) return result;

    const changes = records.netChanges();
    if (changes.length === 0) return result;
    const undoes = request.undo?.number;
    const entry = this.recorder.record(
      overlay,
      { time: moment.time, who, run: request.name },
      changes,
      undoes ? { undoes } : undefined,
      watch,
    );
    if (undoes) markUndone(this.evaluator.schema, overlay, undoes, entry);
    result.entry = entry;
    return result;
  }

  private procedureOf({ name }: Request): Procedure {
    const procedure = this.procedures.get(name);
    if (!procedure) throw new Invalid('run', this.unknown(name));
    return procedure;
  }

  /** Gives the procedure's slots, with the inputs in the first of them. */
  private checkedInputs(procedure: Procedure, request: Request, today: number, records: Changes): Operand[] {
    const slots = emptySlots(procedure.slots);
    this.checker(procedure, request).check(request.inputs, slots, today, request.library, records);
    return slots;
  }

  /** Gives the refusal, if there is one. An undo has no procedure. */
  private runSteps(procedure: Procedure | undefined, run: Execution): Refused | undefined {
    const { undo } = run.request;
    try {
      return undo ? void runUndo(this.evaluator.schema, run, undo) : procedure?.run(run);
    } catch (error) {
      if (error instanceof Refused) return error;
      throw error;
    }
  }

  private perform(procedure: Procedure | undefined, run: Execution): Result {
    const { request, overlay, records, output } = run;
    const refusal = this.runSteps(procedure, run);
    if (refusal) {
      if (!refusal.keep) overlay.undo();
      // The rows so far are no part of a refusal.
      records.watch.answerSize = 0;
      records.watch.grow(refusal.message.length);
      const answer: Answer = { ok: false, error: 'refused', message: refusal.message };
      return request.worded ? { answer, lines: [], touched: refusal.keep ? records.touched : [] } : { answer };
    }
    const { rows, printed, lines, areSentences } = output;
    const answer: Answer = printed.length > 0 ? { ok: true, rows, printed } : { ok: true, rows };
    const result = request.worded ? { answer, lines, areSentences, touched: records.touched } : { answer };
    return records.closuresWritten.length > 0 ? { ...result, closures: records.closuresWritten } : result;
  }

  private checker(procedure: Procedure, { fromTerminal, library }: Request): InputChecker {
    const map = mapFor(procedure, fromTerminal ? library : undefined);
    let checker = this.checkers.get(map);
    if (!checker)
      this.checkers.set(map, (checker = new InputChecker(this.evaluator.schema, procedure, map, procedure.inputs)));
    return checker;
  }

  private unknown(name: string): string {
    const { transactions, files } = this.evaluator.schema.tables;
    const declared = transactions.map((each) => `${each.name}, `).join('');
    const instance = files.length > 0 ? `, such as ${files[0].name}.add` : '';
    const maintenance = `and each file's add, change, delete, show and list${instance}`;
    return `There is no transaction ${quoted(name)}. The transactions are: ${declared}${maintenance}`;
  }
}
