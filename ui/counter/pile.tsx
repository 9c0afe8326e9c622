/** The answers, with the newest on top. */
import type { VNode } from 'preact';
import { inputIn, listJoint } from '../forms/inputs.js';
import { UndoButton } from '../shell/undo-button.js';
import { Icon, type IconName } from '../parts/icons.js';
import { addresses } from '../shell/addresses.js';
import { useLibrary } from '../shell/library.js';
import { recordName } from '../shell/record-text.js';
import { Link } from '../shell/router.js';
import { counterWords as words } from '../words/counter.js';
import { AnswerView } from './answer.js';
import type { Counter } from './counter.js';
import { faultOf, isDone, isUnderWay, needsAttention, scannedInput, type Job } from './jobs.js';
import { localSentence } from '../words/sentences.js';

interface PileProps {
  readonly counter: Counter;
  /** Puts a job's values in the form. */
  onRefill(job: Job): void;
}

/** What was entered, with a link for each record that it named. */
function Entered({ job, counter }: { job: Job; counter: Counter }): VNode {
  const fields = counter.form.transaction.inputs.filter(
    ({ name, isHidden }) => !isHidden && inputIn(job.inputs, name) !== '',
  );
  return (
    <p class="entered">
      {fields.map(({ name, label }) => {
        const text = localSentence(inputIn(job.inputs, name).replaceAll(listJoint, '; '));
        const record = job.records.get(name);
        return (
          <span key={name}>
            {label}: {record ? <Link to={addresses.record(record)}>{text}</Link> : text}{' '}
          </span>
        );
      })}
    </p>
  );
}

function PiledJob({ job, counter, onRefill }: PileProps & { job: Job }): VNode {
  const { outline } = useLibrary();
  const { transaction } = counter.form;
  const { outcome, isUndone } = job;
  if (outcome.state === 'switched') {
    return (
      <li class="job turn">
        <Icon name="person" />
        <p>
          {words.nowServing} <strong>{recordName(outline, outcome.record)}</strong>
        </p>
      </li>
    );
  }
  const fault = faultOf(job, transaction);
  const ran = outcome.state === 'answered' ? outcome.ran : undefined;
  const isWary = needsAttention(job, transaction) || outcome.state === 'stalled';
  const tone = fault ? 'bad' : isUndone ? 'undone' : isWary ? 'wary' : ran ? 'good' : 'pending';
  const icon: IconName = fault || isWary ? 'warning' : isUndone ? 'undo' : ran ? 'done' : 'history';
  const mayRefill = transaction.writes && !isUnderWay(job) && transaction.inputs.length > 0;
  return (
    <li class={`job ${tone}${transaction.writes ? '' : ' reading-only'}`}>
      <Icon name={icon} />
      <div class="said">
        {fault && (
          <p class="sentence" role="alert">
            <strong>{fault.isRefusal ? words.refused : words.notDone}</strong> {fault.field && `${fault.field.label}: `}
            {localSentence(fault.message)}
          </p>
        )}
        {isUnderWay(job) && <p>{outcome.state === 'stalled' ? words.waiting : words.working}</p>}
        {isUndone && <strong>{words.undone}</strong>}
        {ran && <AnswerView ran={ran} transaction={transaction} />}
        {transaction.writes && <Entered job={job} counter={counter} />}
      </div>
      <div class="toolbar">
        {outcome.state === 'stalled' && (
          <button type="button" class="plain" onClick={() => counter.giveUp(job)}>
            {words.giveUp}
          </button>
        )}
        {mayRefill && (fault || !scannedInput(transaction)) && (
          <button type="button" class="plain" onClick={() => onRefill(job)}>
            {fault ? words.mend : words.again}
          </button>
        )}
        {isDone(job) && ran?.entry !== undefined && !isUndone && (
          <UndoButton
            entry={ran.entry}
            onUndone={() => {
              job.isUndone = true;
              counter.form.onChange();
            }}
          />
        )}
      </div>
    </li>
  );
}

/** `children` go under the newest answer, so that the older ones never push them out of sight. */
export function Pile({ counter, onRefill, children }: PileProps & { children?: VNode }): VNode {
  const { jobs, missed } = counter;
  // A refusal that is on top speaks for itself. One that later scans have pushed down must not be overlooked.
  const isBuried = missed.some((job) => job !== jobs[0]) && scannedInput(counter.form.transaction) !== undefined;
  const piled = (job: Job): VNode => <PiledJob key={job.id} job={job} counter={counter} onRefill={onRefill} />;
  return (
    <section class="pile" aria-label={words.answers}>
      {isBuried && (
        <p class="missed">
          <Icon name="warning" /> <strong>{words.missed(missed.length)}</strong>
          <button type="button" onClick={() => counter.dismissMissed()}>
            {words.seen}
          </button>
        </p>
      )}
      <ol aria-live="polite">{(children ? jobs.slice(0, 1) : jobs).map(piled)}</ol>
      {children}
      {children && jobs.length > 1 && <ol class="earlier">{jobs.slice(1).map(piled)}</ol>}
      {jobs.length === 0 && !children && scannedInput(counter.form.transaction)?.kind === 'text' && (
        <p class="empty">{words.scanFirst}</p>
      )}
    </section>
  );
}
