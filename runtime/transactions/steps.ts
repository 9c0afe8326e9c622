/** Turns a declared transaction's steps into closures, once. */
import { assert } from '../errors.js';
import type { Evaluator } from '../evaluation/expressions.js';
import { emptySlots, Refused, type Operand } from '../evaluation/frame.js';
import { reportText } from '../printing/report.js';
import { withLaterMisses } from '../storage/fetching.js';
import type { Refusal, Step, TransactionTable } from '../tables/transactions.js';
import type { Value } from '../values/value.js';
import { compileAssignments, compileAttempt } from './attempts.js';
import { compileAmend, compileListChange } from './edits.js';
import { isHidden, TooManyRows } from './output.js';
import type { Procedure, Execution } from './procedure.js';

/**
 * Gives false to go on, and true to stop the transaction. A `refuse` gives its refusal, since throwing one costs more
 * than the rest of a short transaction. The checks on a write throw theirs, which comes to the same.
 */
type CompiledStep = (run: Execution) => boolean | Refused;

type StepOf<Kind extends Step['step']> = Step & { step: Kind };

export class StepCompiler {
  private readonly routines = new Map<string, CompiledStep>();

  constructor(private readonly evaluator: Evaluator) {}

  procedure(table: TransactionTable): Procedure {
    let steps: CompiledStep | undefined;
    return {
      ...table,
      inputs: table.inputs.map((number) => this.evaluator.schema.field(table.file, number)),
      run: (run): Refused | undefined => {
        const { fromTerminal, library } = run.request;
        if (fromTerminal) run.output.map = table.outputMaps.find((map) => map.library === library)?.columns;
        const ending = (steps ??= this.block(table.steps))(run);
        return typeof ending === 'boolean' ? undefined : ending;
      },
    };
  }

  private block(steps: readonly Step[]): CompiledStep {
    const actions = steps.map((step) => this.step(step));
    if (actions.length === 1) return actions[0];
    return (run) => {
      for (let at = 0; at < actions.length; at++) {
        const ending = actions[at](run);
        if (ending !== false) return ending;
      }
      return false;
    };
  }

  private step(step: Step): CompiledStep {
    switch (step.step) {
      case 'let':
        return this.let(step);
      case 'change':
        return this.change(step);
      case 'list': {
        const change = compileListChange(this.evaluator, step);
        return (run) => (change(run), false);
      }
      case 'amend': {
        const refuse = step.refusal && this.refuse(step.refusal);
        const amend = compileAmend(this.evaluator, step, refuse);
        return (run) => (amend(run), false);
      }
      case 'delete': {
        const kind = this.evaluator.schema.kind(step.record);
        const target = this.evaluator.record(step.target);
        return (run) => (run.records.delete(kind, target(run)), false);
      }
      case 'if': {
        const condition = this.evaluator.expression(step.condition);
        const then = this.block(step.then);
        const otherwise = this.block(step.else);
        return (run) => (condition(run) === true ? then(run) : otherwise(run));
      }
      case 'for':
        return this.for(step);
      case 'try':
        return this.try(step);
      case 'output':
        return this.output(step);
      case 'refuse':
        return this.refuse(step);
      case 'stop':
        return () => true;
      case 'do':
        return this.do(step);
      case 'print': {
        const given = step.arguments.map(({ name, value }) => ({ name, value: this.evaluator.expression(value) }));
        return (run) => {
          const values = new Map(given.map(({ name, value }) => [name, value(run)]));
          run.output.printed.push({ report: step.report, text: reportText(this.evaluator, run, step.report, values) });
          return false;
        };
      }
    }
  }

  private let({ slot, attempts, refusal }: StepOf<'let'>): CompiledStep {
    const compiled = attempts.map((attempt) => compileAttempt(this.evaluator, attempt));
    const refuse = refusal && this.refuse(refusal);
    return (run) => {
      let found: Operand;
      for (let at = 0; found === undefined && at < compiled.length; at++) found = compiled[at](run);
      if (slot !== undefined) run.slots[slot] = found;
      return found === undefined && refuse !== undefined && refuse(run);
    };
  }

  private change({ record, target, values, clear }: StepOf<'change'>): CompiledStep {
    const kind = this.evaluator.schema.kind(record);
    const foundRecord = this.evaluator.record(target);
    const assign = compileAssignments(this.evaluator, kind, values);
    const cleared = clear.map((number) => this.evaluator.schema.field(record.file, number).slot);
    return (run) => {
      run.records.change(kind, foundRecord(run), (row) => {
        for (const slot of cleared) row[slot] = undefined;
        assign(run, row);
      });
      return false;
    };
  }

  private for({ query, steps }: StepOf<'for'>): CompiledStep {
    const select = this.evaluator.query(query);
    const body = this.block(steps);
    return (run) => {
      // Choosing first means that no write in the body can make the loop longer.
      const chosen: Operand[] = [];
      select(run, () => chosen.push(run.slots[query.slot]));
      let at = -1;
      const advance = (): boolean => ++at < chosen.length;
      const round = (): boolean | Refused => {
        run.records.watch.tick();
        run.slots[query.slot] = chosen[at];
        return body(run);
      };
      try {
        let ending: boolean | Refused = false;
        while (!ending && advance()) ending = round();
        return ending;
      } catch (error) {
        throw withLaterMisses(error, at, advance, round);
      }
    };
  }

  private try({ steps, slot, refused }: StepOf<'try'>): CompiledStep {
    const body = this.block(steps);
    const otherwise = this.block(refused);
    return (run) => {
      const { overlay, records, output } = run;
      const overlayMark = overlay.mark();
      const writtenMark = records.written.mark();
      const dropOutput = output.savepoint();
      let ending: boolean | Refused;
      try {
        ending = body(run);
      } catch (error) {
        // The time limit, and a record that is yet to be fetched, are no refusals. They end the whole run.
        if (!(error instanceof Refused) || error instanceof TooManyRows) throw error;
        ending = error;
      }
      if (typeof ending === 'boolean') return ending;
      if (!ending.keep) {
        overlay.undo(overlayMark);
        records.written.undo(writtenMark);
      }
      dropOutput();
      if (slot !== undefined) run.slots[slot] = ending.message || undefined;
      return otherwise(run);
    };
  }

  private output(step: StepOf<'output'>): CompiledStep {
    const { evaluator } = this;
    const sent = step.columns.filter((column) => !isHidden(evaluator.schema.rulesOf(column)));
    const columns = sent.map((column) => ({
      name: column.name,
      type: column.type,
      descriptor: evaluator.schema.rulesOf(column).descriptor,
      show: evaluator.shower(column),
    }));
    const values = sent.map((column) => evaluator.expression(column.value));
    const wording = step.wording && evaluator.expression<string | undefined>(step.wording);
    return (run) => {
      const found: Value[] = [];
      for (const value of values) found.push(value(run));
      run.output.add(columns, found, wording && ((): string => wording(run) ?? ''));
      return false;
    };
  }

  private refuse({ message, keep }: Refusal): (run: Execution) => Refused {
    const text = this.evaluator.expression<string | undefined>(message);
    return (run) => new Refused(text(run) ?? '', keep);
  }

  private do({ routine: name, arguments: given }: StepOf<'do'>): CompiledStep {
    const routine = this.evaluator.schema.tables.routines.find((each) => each.name === name);
    assert(routine, `the steps ${name} to be in the tables`);
    const body = this.routines.get(name) ?? this.block(routine.steps);
    this.routines.set(name, body);
    const values = given.map((value) => this.evaluator.expression<Operand>(value));
    return (run) => {
      // Steps that each do the next twice make a long run with no loop.
      run.records.watch.tick();
      const slots = emptySlots(routine.slots);
      for (let slot = 0; slot < values.length; slot++) slots[slot] = values[slot](run);
      const { today, now, records, overlay, request, who, output } = run;
      // Spelt out, so that every frame has one shape.
      return body({ slots, today, now, records, overlay, request, who, output });
    };
  }
}
