/** A form for each transaction. What was typed into one stays while others are used. */
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { TransactionOutline } from '../../runtime/views/views.js';
import { useShared } from './context.js';
import type { Inputs } from './field-input.js';
import { Empty } from './parts.js';
import { TransactionForm } from './transaction-form.js';

export function Forms(): VNode {
  const { outline, destination } = useShared();
  const { transactions } = outline;
  const [name, setName] = useState<string>();
  const [typed, setTyped] = useState<ReadonlyMap<string, Inputs>>(new Map());
  const fill = (form: string, inputs: Inputs): void =>
    setTyped((all) => new Map(all).set(form, { ...all.get(form), ...inputs }));

  useEffect(() => {
    if (destination.transaction === undefined) return;
    setName(destination.transaction);
    fill(destination.transaction, destination.inputs ?? {});
  }, [destination]);

  const chosen =
    transactions.find((each) => each.name === name) ?? transactions.find((each) => each.books) ?? transactions.at(0);
  if (!chosen) return <Empty title="There are no transactions">Each file and transaction gets its forms here.</Empty>;

  const button = (transaction: TransactionOutline, text: string): VNode => (
    <button
      key={transaction.name}
      type="button"
      aria-label={transaction.name}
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
        {declared.map((each) => button(each, each.name))}
        {maintenance.length > 0 && <h3>Maintenance</h3>}
        {[...new Set(maintenance.map(({ file }) => file))].map((file) => (
          <details key={file} open={(chosen.code === undefined && chosen.file === file) || undefined}>
            <summary>{file}</summary>
            {maintenance
              .filter((each) => each.file === file)
              .map((each) => button(each, each.name.slice(file.length + 1)))}
          </details>
        ))}
      </nav>
      <TransactionForm
        key={chosen.name}
        transaction={chosen}
        inputs={typed.get(chosen.name) ?? {}}
        onInput={(field, value) => fill(chosen.name, { [field]: value })}
      />
    </div>
  );
}
