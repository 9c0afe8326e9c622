/** A form for each transaction. What was typed into one stays while others are used. */
import type { VNode } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { TransactionOutline } from '../runtime/views/outline-views.js';
import { labelIn, useShared, type Title } from './context.js';
import { FormState } from './form-state.js';
import { Empty } from './parts/parts.js';
import { firstTitle } from './timeline.js';
import { TransactionForm } from './transaction-form.js';

/** `guided` is for newcomers: the first form opens on a title, and says what to do next. */
export function Forms({ guided = false }: { guided?: boolean }): VNode {
  const { views, outline, destination } = useShared();
  const { transactions } = outline;
  const [name, setName] = useState<string>();
  const [, setEdition] = useState(0);
  const states = useRef(new Map<string, FormState>()).current;

  function stateOf(form: string): FormState {
    const state = states.get(form) ?? new FormState(() => setEdition((edition) => edition + 1));
    states.set(form, state);
    return state;
  }

  // This is done before painting, so that the last record's values are never shown for the next.
  useLayoutEffect(() => {
    if (destination.transaction === undefined) return;
    setName(destination.transaction);
    if (destination.inputs) stateOf(destination.transaction).startWith(destination.inputs);
  }, [destination]);

  const chosen =
    transactions.find((each) => each.name === name) ?? transactions.find((each) => each.books) ?? transactions.at(0);
  useEffect(() => {
    const { file, title: keys } = chosen?.books ?? {};
    if (!guided || !chosen || !file || !keys) return;
    const start = (title?: Title): void => {
      const state = stateOf(chosen.name);
      if (title && state.isUntouched) state.startWith(Object.fromEntries(keys.map((key, at) => [key, title.keys[at]])));
    };
    // It is only a convenience, so the form stays empty if it fails.
    firstTitle(views, outline, file).then(start, () => undefined);
  }, []);
  if (!chosen) return <Empty title="There are no transactions">Each file and transaction gets its forms here.</Empty>;

  const button = (transaction: TransactionOutline, text: string): VNode => (
    <button
      key={transaction.name}
      type="button"
      aria-label={transaction.label}
      aria-current={transaction === chosen}
      title={transaction.doc}
      onClick={() => setName(transaction.name)}
    >
      {text}
    </button>
  );
  const declared = transactions.filter(({ code }) => code !== undefined);
  const maintenance = transactions.filter(({ code }) => code === undefined);
  return (
    <div class="forms">
      <nav aria-label="Transactions">
        {declared.length > 0 && <h3>Transactions</h3>}
        {declared.map((each) => button(each, each.label))}
        {maintenance.length > 0 && <h3>Maintenance</h3>}
        {[...new Set(maintenance.map(({ file }) => file))].map((file) => (
          <details key={file} open={(chosen.code === undefined && chosen.file === file) || undefined}>
            <summary>{labelIn(outline.files, file)}</summary>
            {maintenance
              .filter((each) => each.file === file)
              .map((each) => button(each, each.name.slice(file.length + 1)))}
          </details>
        ))}
      </nav>
      <TransactionForm key={chosen.name} transaction={chosen} guided={guided} state={stateOf(chosen.name)} />
    </div>
  );
}
