/**
 * The work at one task. Enter takes the form's values at once and empties it for the next, so a scanner never waits.
 * The jobs are then sent one at a time, in order, for as long as that takes.
 */
import type { FieldOutline, TransactionOutline } from '../../runtime/views/outline-views.js';
import { FormState } from '../forms/form-state.js';
import { inputIn, lackingIn, only, sentValues, type Inputs } from '../forms/inputs.js';
import { looksLike, scannedRecords, settleInputs } from '../forms/typed-keys.js';
import { messageOf } from '../parts/use-answer.js';
import type { KeptWork } from '../shell/kept.js';
import type { SharedLibrary } from '../shell/library.js';
import { newRequestId, Unreachable } from '../shell/remote-views.js';
import { counterWords } from '../words/counter.js';
import { formWords } from '../words/forms.js';
import { faultOf, isDone, isUnderWay, needsAttention, scannedInput, type Job, type JobOutcome } from './jobs.js';
import { lossesOf } from '../records/losses.js';
import { play } from './sounds.js';

const answersKept = 200;
const retryMilliseconds = 1000;
/** A press that follows an answer this closely, with nothing entered, is taken for the rest of a double click. */
const doubleClickMilliseconds = 1000;

export class Counter implements KeptWork {
  readonly form: FormState;
  /** The newest is first. */
  jobs: readonly Job[] = [];
  /** Those that were not done, until the user says that they have seen them. */
  missed: readonly Job[] = [];
  /** Called after a job that was not done. `isPutBack`: its values are in the form again. */
  onFault: (job: Job, isPutBack: boolean) => void = () => undefined;

  private queue: Promise<void> = Promise.resolve();
  private repeatsUntil = 0;

  /** Whoever draws the counter keeps `library` and the form's transaction up to date. */
  constructor(
    transaction: TransactionOutline,
    public library: SharedLibrary,
  ) {
    this.form = new FormState(transaction);
  }

  get isUnsent(): boolean {
    return this.form.transaction.writes && this.jobs.some(isUnderWay);
  }

  private get givenFields(): FieldOutline[] {
    return this.form.transaction.inputs.filter(({ isGiven }) => isGiven);
  }

  /** What stays in the form after a run. A booking's title does, so that its timeline shows the booking. */
  lasting(inputs: Inputs): Inputs {
    const { writes, books } = this.form.transaction;
    const names = [...this.givenFields.map(({ name }) => name), ...(books?.title ?? [])];
    const isScanned = (name: string): boolean => name === scannedInput(this.form.transaction)?.name;
    return only(inputs, (name) => !writes || (names.includes(name) && !isScanned(name)));
  }

  /** What has been done for the person who is being served. Where nobody is, it is the last thing that was done. */
  get slip(): Job[] {
    const { givenFields, jobs } = this;
    const isForOther = ({ inputs }: Job): boolean =>
      givenFields.some(({ name }) => inputIn(inputs, name) !== inputIn(jobs[0].inputs, name));
    const end = givenFields.length > 0 ? jobs.findIndex(isForOther) : 1;
    return jobs
      .slice(0, end < 0 ? undefined : end)
      .filter((job) => isDone(job) && !job.isUndone)
      .reverse();
  }

  /** Opens the form on these values. If it holds them already, then whatever else was typed is for them too, and stays. */
  open(inputs: Inputs): void {
    const { form } = this;
    const named = [...Object.keys(inputs), ...this.givenFields.map(({ name }) => name)];
    if (named.some((name) => inputIn(form.inputs, name) !== inputIn(inputs, name))) this.fill(inputs);
  }

  fill(inputs: Inputs, typed?: Iterable<string>): void {
    this.repeatsUntil = 0;
    this.missed = [];
    this.form.fill(inputs, typed);
  }

  /** Takes what the form holds, unless it lacks something or has only just been taken. */
  submit(): void {
    const { form } = this;
    const { inputs, typed, transaction } = form;
    const lacking = lackingIn(transaction.inputs, inputs);
    const isRepeat = transaction.writes && !form.isEdited && performance.now() < this.repeatsUntil;
    const isIdle = !form.isEdited && lacking.length > 0 && this.jobs.length > 0;
    if (isRepeat || isIdle) return;
    if (lacking.length > 0) return form.fault(lacking.map(({ name }) => [name, formWords.needed]));
    this.repeatsUntil = Infinity;
    form.fill(this.lasting(inputs), typed);
    this.enqueue(inputs, typed);
  }

  /** Takes a scan that could not be typed into its box, because a dialog was in the way. */
  scan(text: string): boolean {
    const { inputs, typed, transaction } = this.form;
    const input = scannedInput(transaction)?.name;
    if (input) this.enqueue({ ...this.lasting(inputs), [input]: text }, new Set([...typed, input]));
    return input !== undefined;
  }

  /** Stops trying a job that is stalled. */
  giveUp(job: Job): void {
    this.tell(job, { state: 'failed', message: counterWords.givenUp });
  }

  dismissMissed(): void {
    this.missed = [];
    this.form.onChange();
  }

  private enqueue(inputs: Inputs, typed: ReadonlySet<string>): void {
    const job: Job = { id: newRequestId(), inputs, typed, records: new Map(), outcome: { state: 'queued' } };
    const earlier = this.form.transaction.writes ? this.jobs : [];
    this.jobs = [job, ...earlier.filter((each, at) => at < answersKept || isUnderWay(each))];
    this.form.onChange();
    // Nothing that goes wrong with one job may stop those behind it.
    this.queue = this.queue.then(() => this.see(job)).catch(reportError);
  }

  private tell(job: Job, outcome: JobOutcome): void {
    job.outcome = outcome;
    this.form.onChange();
  }

  /** Sees one job through. */
  private async see(job: Job): Promise<void> {
    const progress = { isAgreed: false };
    while (isUnderWay(job)) {
      try {
        this.tell(job, await this.attempt(job, progress));
      } catch (error) {
        if (!(error instanceof Unreachable)) this.tell(job, { state: 'failed', message: messageOf(error) });
        else if (isUnderWay(job)) {
          this.tell(job, { state: 'stalled' });
          await new Promise((resolve) => setTimeout(resolve, retryMilliseconds));
        }
      }
    }
    this.conclude(job);
  }

  private async attempt(job: Job, progress: { isAgreed: boolean }): Promise<JobOutcome> {
    const { views, outline } = this.library;
    const { transaction } = this.form;
    // Once it may have been sent, it must be sent again just as it was.
    if (!progress.isAgreed) {
      const { inputs, records, unclear } = await settleInputs(
        views,
        outline,
        transaction.inputs,
        job.inputs,
        job.typed,
      );
      if (unclear) return { state: 'failed', message: formWords.chooseWhich, input: unclear };
      job.records = records;
      const switched = await this.switchOf(job);
      if (switched) return switched;
      for (const { name } of this.givenFields) this.replaceGiven(job, name, inputIn(inputs, name));
      job.inputs = inputs;
      if (transaction.asksFirst) {
        const losses = await lossesOf(views, outline, transaction, inputs);
        const goesAhead = await new Promise<boolean>((decide) => this.tell(job, { state: 'asking', losses, decide }));
        if (!goesAhead) return { state: 'withdrawn' };
        this.tell(job, { state: 'queued' });
      }
      progress.isAgreed = true;
    }
    const { name, writes } = transaction;
    const values = sentValues(transaction.inputs, job.inputs, outline.today);
    // The answer to a request that has an id is stored, which a read has no need of.
    const ran = await views.run({ name, with: values, requestId: writes ? job.id : undefined });
    if (writes) this.library.noteChanges(ran.changes);
    return { state: 'answered', ran };
  }

  /** A card that is scanned in place of a barcode begins the next person's turn. */
  private async switchOf(job: Job): Promise<JobOutcome | undefined> {
    const input = scannedInput(this.form.transaction)?.name;
    const isInDoubt = input !== undefined && job.typed.has(input) && !job.records.has(input);
    if (!isInDoubt || !this.givenFields.some(({ names }) => names)) return undefined;
    const scanned = await scannedRecords(this.library.views, inputIn(job.inputs, input));
    if (scanned.length === 0) return this.switchToUnknown(job, input);
    const [record] = scanned;
    const given = scanned.length === 1 && this.givenFields.findLast(({ names }) => names?.file === record.file);
    if (!given) return undefined;
    this.replaceGiven(job, given.name, record.keys.at(-1) ?? '');
    this.missed = [];
    return { state: 'switched', record };
  }

  /** A card that nobody has must still end the last person's turn, or they would be given what is scanned after it. */
  private switchToUnknown(job: Job, input: string): JobOutcome | undefined {
    const text = inputIn(job.inputs, input).trim();
    const given = this.givenFields.findLast(({ name, names }) => names && looksLike(text, inputIn(job.inputs, name)));
    const mayBeBarcode = this.jobs.some((each) => isDone(each) && looksLike(text, inputIn(each.inputs, input)));
    if (!given || mayBeBarcode) return undefined;
    this.replaceGiven(job, given.name, text);
    job.inputs = only(job.inputs, (name) => name !== input);
    return { state: 'failed', message: counterWords.unknownCard(text), input: given.name };
  }

  /** Does so in this job, in those that were entered after it for the same person, and in the form. */
  private replaceGiven(job: Job, input: string, value: string): void {
    const old = inputIn(job.inputs, input);
    for (const each of this.jobs.filter(isUnderWay).reverse()) {
      if (inputIn(each.inputs, input) !== old) return;
      each.inputs = { ...each.inputs, [input]: value };
      each.typed = new Set([...each.typed].filter((name) => name !== input));
    }
    if (inputIn(this.form.inputs, input) === old) this.form.set(input, value);
  }

  private conclude(job: Job): void {
    const { form } = this;
    const { transaction } = form;
    const fault = faultOf(job, transaction);
    const isWithdrawn = job.outcome.state === 'withdrawn';
    const isLatest = this.jobs[0] === job;
    if (isLatest) this.repeatsUntil = performance.now() + doubleClickMilliseconds;
    if (isWithdrawn) this.jobs = this.jobs.filter((each) => each !== job);
    if (!fault && !isWithdrawn) {
      if (transaction.writes) play(needsAttention(job, transaction) ? 'attention' : 'done');
      return;
    }
    if (fault) {
      play('refused');
      if (transaction.writes) this.missed = [...this.missed, job];
    }
    // A refused barcode stays out of its box, which must be empty for the next.
    const mustBeMended = job.outcome.state === 'failed' || scannedInput(transaction) === undefined;
    const isPutBack = isLatest && !form.isEdited && mustBeMended;
    if (isPutBack) {
      form.fill(job.inputs, job.typed);
      if (fault?.field) form.fault([[fault.field.name, fault.message]]);
      if (isWithdrawn) this.repeatsUntil = 0;
    }
    this.onFault(job, isPutBack);
    form.onChange();
  }
}
