/** Runs a scenario on an empty store in memory, through the same executor as any other request. */
import { CarrelError } from '../errors.js';
import { newFrame, Records, type Frame } from '../evaluation/frame.js';
import { openInMemory } from '../library/memory-library.js';
import type { OpenLibrary } from '../library/open-library.js';
import type { Typed } from '../tables/expressions.js';
import { grantsOfPerson } from '../tables/roles.js';
import type { Tables } from '../tables/tables.js';
import type { FieldValue } from '../transactions/answers.js';
import type { Result } from '../transactions/executor.js';
import type { Request } from '../transactions/procedure.js';
import { cleanText } from '../values/read.js';
import { datePart, parseIsoDatetime } from '../values/times.js';
import { jsonValue } from '../values/write.js';
import { Interrupted, Watch } from '../watch.js';
import { differencesIn, valueText } from './answers.js';
import type { AsLine, Expectation, NamedValues, RunLine, Scenario, ScenarioFailure, ScenarioLine } from './scenario.js';

/** The date and time, until a scenario says otherwise. It is fixed so that no scenario passes one day and fails the next. */
const start = parseIsoDatetime('2001-01-01T00:00')!;

/** An editor runs scenarios too, and must not be held up for good by one transaction. */
const secondsAllowed = 60;

class TimeLimit extends Watch {
  private readonly end = performance.now() + secondsAllowed * 1000;

  protected override check(): void {
    if (performance.now() > this.end)
      throw new Interrupted('timeout', `it ran for more than ${secondsAllowed} seconds`);
  }
}

/** Gives what differs in the first line that fails, since later lines count on it. It is empty if the scenario passes. */
export async function runScenario(tables: Tables, scenario: Scenario): Promise<ScenarioFailure[]> {
  const clock = { now: start };
  const library = await openInMemory(tables, { today: () => datePart(clock.now), now: () => clock.now });
  library.supervise({ watch: () => new TimeLimit(), giveWay: () => Promise.resolve() });
  try {
    return await new ScenarioRun(library, clock).follow(scenario.lines);
  } finally {
    await library.close();
  }
}

class ScenarioRun {
  private runner: AsLine | undefined;

  constructor(
    private readonly library: OpenLibrary,
    private readonly clock: { now: number },
  ) {}

  async follow(lines: readonly ScenarioLine[]): Promise<ScenarioFailure[]> {
    for (const line of lines) {
      const failures = await this.carryOut(line).catch((error: unknown) => {
        if (!(error instanceof CarrelError)) throw error;
        return [{ span: line.span, message: `A value here could not be worked out: ${error.message}.` }];
      });
      if (failures.length > 0) return failures;
    }
    return [];
  }

  private async carryOut(line: ScenarioLine): Promise<ScenarioFailure[]> {
    switch (line.kind) {
      case 'on':
        this.clock.now = line.now;
        return [];
      case 'as':
        this.runner = line;
        return [];
      case 'run':
        return this.run(line);
      case 'expect':
        return this.reading(line.slots, (frame) => line.expectations.flatMap((one) => this.check(one, frame)));
      case 'do': {
        const failures = await this.follow(line.lines);
        const note = `This is in the setup ${line.setup}, which line ${line.span.line} runs.`;
        return failures.map(({ span, message }) => ({ span, message: `${message}\n${note}` }));
      }
    }
  }

  private async run(line: RunLine): Promise<ScenarioFailure[]> {
    // A null removes a value in a file's `change`, and is simply absent anywhere else.
    const inputs = await this.reading(line.slots, (frame) =>
      Object.fromEntries(line.inputs.map((input) => [input.name, this.workOut(input, frame) ?? null])),
    );
    const { answer, interrupted } = await this.submit(line.name, inputs);
    if (interrupted) return [{ span: line.span, message: `${line.name} was stopped: ${interrupted.message}.` }];
    return this.reading(line.slots, (frame) => differencesIn(answer, line, (column) => this.workOut(column, frame)));
  }

  private async submit(name: string, inputs: Request['inputs']): Promise<Result> {
    const { role, who } = this.runner ?? {};
    if (role !== undefined && !grantsOfPerson(this.library.tables.roles ?? [], [role]).transactions.includes(name)) {
      return { answer: { ok: false, error: 'refused', message: `The role ${role} may not run ${name}` } };
    }
    const [result] = await this.library.submit([{ name, inputs, who }]);
    return result;
  }

  private check({ condition, sides, span }: Expectation, frame: Frame): ScenarioFailure[] {
    if (this.library.evaluator.expression(condition)(frame) === true) return [];
    const facts = sides.map(({ text, value }) => `${text} is ${valueText(this.valueOf(value, frame), value.type)}`);
    return [
      { span, message: facts.length > 0 ? `This does not hold: ${facts.join(', and ')}.` : 'This does not hold.' },
    ];
  }

  private workOut({ values, isList }: NamedValues, frame: Frame): FieldValue | undefined {
    const all = values
      .flatMap((value) => this.valueOf(value, frame) ?? [])
      .filter((one) => typeof one !== 'string' || cleanText(one) !== '');
    return isList && all.length > 0 ? all : all.at(0);
  }

  private valueOf({ value, type }: Typed, frame: Frame): FieldValue | undefined {
    const result = this.library.evaluator.expression(value)(frame);
    return result === undefined ? undefined : jsonValue(type, result);
  }

  private reading<T>(slots: number, read: (frame: Frame) => T): Promise<T> {
    const { now } = this.clock;
    return this.library.reading(async (snapshot) => read(newFrame(new Records(snapshot), datePart(now), slots, now)));
  }
}
