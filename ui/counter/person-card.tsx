import type { VNode } from 'preact';
import type { TransactionOutline } from '../../runtime/views/outline-views.js';
import { filledBy, type Inputs } from '../forms/inputs.js';
import { recordOf, typedKeyOf } from '../forms/typed-keys.js';
import { Referring } from '../records/referring.js';
import { addresses } from '../shell/addresses.js';
import { useLibrary } from '../shell/library.js';
import { fileNamed, tasksOf } from '../shell/outline.js';
import { factsOf, recordName } from '../shell/record-text.js';
import { Link } from '../shell/router.js';
import { useFollowed } from '../shell/use-followed.js';

/** Who is being served, what they have in the task's own file, and what else can be done for them. */
export function PersonCard({ transaction, inputs }: { transaction: TransactionOutline; inputs: Inputs }): VNode | null {
  const { views, outline } = useLibrary();
  const given = transaction.inputs.findLast(({ isGiven, names }) => isGiven && names);
  const key = given && typedKeyOf(given, transaction.inputs, inputs);
  const { value: record, busy } = useFollowed(key, () => key && recordOf(views, key));
  if (!record || busy) return null;
  const referrers = fileNamed(outline, record.file)?.referrers.filter(({ file }) => file === transaction.file) ?? [];
  return (
    <aside class="person stack" aria-label={recordName(outline, record)}>
      <div class="card stack">
        <div>
          <h2 dir="auto">
            <Link to={addresses.record(record)}>{recordName(outline, record)}</Link>
          </h2>
          <ul class="quiet">
            {factsOf(outline, record).map((fact) => (
              <li key={fact}>{fact}</li>
            ))}
          </ul>
        </div>
        <div class="toolbar">
          {tasksOf(outline).map(({ name, label, takes }) => {
            const filled = name === transaction.name ? undefined : filledBy(takes, record);
            return (
              filled && (
                <Link key={name} class="button small" to={addresses.task(name, filled)}>
                  {label}
                </Link>
              )
            );
          })}
        </div>
      </div>
      {referrers.map((referrer) => (
        <Referring key={referrer.fields.join()} record={record} referrer={referrer} isBrief />
      ))}
    </aside>
  );
}
