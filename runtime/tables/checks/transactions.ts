/** Maps must name fields that can be given, and steps must suit the records and routines that they name. */
import { limits } from '../../limits.js';
import type { Descriptor, RecordName } from '../descriptors.js';
import type { Assignment, Attempt, Message, RoutineTable, Step, TransactionTable } from '../transactions.js';
import { distinct, insist, type Directory } from './directory.js';
import { Scope } from './expressions.js';
import {
  fits,
  flag,
  number,
  text,
  record,
  runtimeTypeOfParameter,
  runtimeTypeOf,
  type RuntimeType,
} from './runtime-types.js';

export function checkTransactions(directory: Directory): void {
  const { customer, transactions, routines } = directory.tables;
  if (customer) checkMessage(directory, customer);
  distinct(transactions, 'name');
  distinct(routines, 'name');
  const steps = new StepChecker(directory);
  const codes = new Set<string>();
  for (const transaction of transactions) {
    const code = `${transaction.file}-${transaction.function}`;
    insist(!codes.has(code), transaction, `another has the code ${code}`);
    codes.add(code);
    steps.block(scopeOf(directory, transaction), transaction.steps);
  }
}

/** Gives the fields that it takes in, or that are supplied through those. */
function checkMessage(directory: Directory, message: Message): Set<number> {
  directory.file(message.file, message);
  insist(message.maps[0].library === undefined, message.maps[0], 'the plain map must come first');
  distinct(message.maps, 'library');
  const taken = new Set<number>();
  for (const map of message.maps) {
    const entries = [...message.given, ...map.entries];
    distinct(entries, 'field');
    for (const entry of entries) {
      const { name, isInternal, onInput } = directory.field(message.file, entry.field, entry);
      insist(!isInternal, entry, `${name} has INOINP set, so no map may take it`);
      insist(!entry.subfield || map.entries.indexOf(entry) > 0, entry, 'a subfield must follow another field');
      taken.add(entry.field);
      if (onInput.through) taken.add(onInput.through.gives);
    }
  }
  return taken;
}

function scopeOf(directory: Directory, transaction: TransactionTable): Scope {
  const { inputs, file } = transaction;
  const absent = [...checkMessage(directory, transaction)].find((field) => !inputs.includes(field));
  insist(absent === undefined, transaction, `its inputs leave out field ${absent}, which a map supplies`);
  insist(new Set(inputs).size === inputs.length, inputs, 'a field is there twice');
  distinct(transaction.outputMaps, 'library');
  const scope = new Scope(directory, transaction.slots);
  for (const [slot, field] of inputs.entries())
    scope.bind(slot, runtimeTypeOf(directory.field(file, field, inputs).type), transaction);
  return scope;
}

class StepChecker {
  /** A routine's table does not say what it takes, so it is checked with the sorts that its callers give it. */
  private readonly checked = new Map<RoutineTable, { taken: readonly RuntimeType[]; depth: number }>();
  private readonly running = new Set<RoutineTable>();
  /** The longest chain of calls from the steps that are being checked. */
  private depth = 0;

  constructor(private readonly directory: Directory) {}

  block(scope: Scope, steps: readonly Step[]): void {
    for (const step of steps) this.step(scope, step);
  }

  private step(scope: Scope, step: Step): void {
    switch (step.step) {
      case 'let': {
        const found = step.attempts.map((attempt) => this.attempt(scope, attempt));
        if (step.refusal) scope.value(step.refusal.message);
        if (step.slot === undefined) return;
        return scope.bind(
          step.slot,
          found.reduce((one, other) => scope.either(one, other, step)),
          step,
        );
      }
      case 'change':
        return this.change(scope, step);
      case 'list': {
        scope.expect(step.target, record(step.record.file, step.record.detail));
        const [{ name, type }] = this.assignments(scope, step.record, [step]);
        return insist(type.repeated, step, `${name} is not repeated`);
      }
      case 'amend':
        return this.amend(scope, step);
      case 'delete':
        return scope.expect(step.target, record(step.record.file, step.record.detail));
      case 'if':
        scope.expect(step.condition, flag);
        return this.block(scope, [...step.then, ...step.else]);
      case 'for':
        scope.query(step.query);
        return this.block(scope, step.steps);
      case 'try':
        this.block(scope, step.steps);
        if (step.slot !== undefined) scope.bind(step.slot, text, step);
        return this.block(scope, step.refused);
      case 'output':
        distinct(step.columns, 'name');
        for (const column of step.columns) scope.typed(column);
        return void (step.wording && scope.value(step.wording));
      case 'refuse':
        return void scope.value(step.message);
      case 'stop':
        return;
      case 'do':
        return this.do(scope, step);
      case 'print':
        return this.print(scope, step);
    }
  }

  private attempt(scope: Scope, attempt: Attempt): RuntimeType {
    if (attempt.kind === 'value') return scope.sortOf(attempt.value);
    const name = attempt.kind === 'add' ? attempt.record : { file: attempt.file, detail: true };
    this.directory.record(name, attempt);
    if (attempt.kind === 'add') {
      insist(name.detail === (attempt.header !== undefined), attempt, 'a detail, and only a detail, needs a header');
      scope.expect(attempt.header, record(name.file, false));
    } else {
      scope.booking(attempt, attempt.end !== undefined);
      for (const day of [attempt.wanted, attempt.end, attempt.alternate, attempt.within]) scope.expect(day, number);
    }
    this.assignments(scope, name, attempt.values);
    return record(name.file, name.detail);
  }

  private ownField({ file, detail }: RecordName, number: number, part: object): Descriptor {
    const field = this.directory.field(file, number, part);
    insist(field.part === (detail ? 'detail' : 'header'), part, `${field.name} is not in this record`);
    return field;
  }

  private assignments(scope: Scope, name: RecordName, values: readonly Assignment[]): Descriptor[] {
    distinct(values, 'field');
    return values.map((assignment) => {
      const field = this.ownField(name, assignment.field, assignment);
      scope.expect(assignment.value, runtimeTypeOf(field.type));
      return field;
    });
  }

  private change(scope: Scope, step: Step & { step: 'change' }): void {
    scope.expect(step.target, record(step.record.file, step.record.detail));
    const cleared = step.clear.map((field) => this.ownField(step.record, field, step));
    const key = [...this.assignments(scope, step.record, step.values), ...cleared].find(({ isKey }) => isKey);
    insist(!key, step, `${key?.name} is a key, and cannot change`);
  }

  private amend(scope: Scope, step: Step & { step: 'amend' }): void {
    scope.expect(step.target, record(step.record.file, step.record.detail));
    scope.value(step.choice);
    scope.expect(step.value, { ...text, list: true });
    if (step.refusal) scope.value(step.refusal.message);
    const key = step.fields.map((one) => this.ownField(step.record, one.field, one)).find(({ isKey }) => isKey);
    insist(!key, step, `${key?.name} is a key, and cannot change`);
  }

  private do(scope: Scope, step: Step & { step: 'do' }): void {
    const routine = this.directory.tables.routines.find(({ name }) => name === step.routine);
    insist(routine, step, `there are no steps called ${step.routine}`);
    insist(!this.running.has(routine), step, `${routine.name} leads back to itself`);
    const given = step.arguments.map((argument) => scope.sortOf(argument));
    const { taken: earlier, depth = 0 } = this.checked.get(routine) ?? {};
    insist(this.running.size + depth <= limits.expressionDepth, step, 'steps call one another too deeply');
    this.depth = Math.max(this.depth, depth);
    insist(given.length === (earlier ?? given).length, step, `${routine.name} is given other arguments elsewhere`);
    if (earlier && given.every((runtimeType, at) => fits(runtimeType, earlier[at]))) return;

    const taken = given.map((runtimeType, at) =>
      scope.either(runtimeType, earlier?.[at] ?? runtimeType, step.arguments[at]),
    );
    const inner = new Scope(this.directory, routine.slots);
    for (const [slot, runtimeType] of taken.entries()) inner.bind(slot, runtimeType, step);
    const outer = this.depth;
    this.depth = 0;
    this.running.add(routine);
    this.block(inner, routine.steps);
    this.running.delete(routine);
    this.checked.set(routine, { taken, depth: ++this.depth });
    this.depth = Math.max(this.depth, outer);
  }

  private print(scope: Scope, step: Step & { step: 'print' }): void {
    const report = this.directory.tables.reports.find(({ name }) => name === step.report);
    insist(report, step, `there is no report ${step.report}`);
    for (const argument of step.arguments) {
      const parameter = report.parameters.find(({ name }) => name === argument.name);
      insist(parameter, argument, `${report.name} has no parameter ${argument.name}`);
      scope.expect(argument.value, runtimeTypeOfParameter(parameter));
    }
  }
}
