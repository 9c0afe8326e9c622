/** The slip that goes home in a book. */
import { inputIn } from '../forms/inputs.js';
import { recordOf, typedKeyOf } from '../forms/typed-keys.js';
import { printSlip, printText } from '../parts/print.js';
import { systemLabel } from '../shell/outline.js';
import { localWeekdayAndDate } from '../words/locale.js';
import { answerLines } from './answer.js';
import type { Counter } from './counter.js';

/** Where the definition prints a slip of its own, that is the slip. */
export async function printSlipOf({ slip: jobs, form: { transaction }, library }: Counter): Promise<void> {
  const runs = jobs.flatMap(({ outcome }) => (outcome.state === 'answered' ? [outcome.ran] : []));
  if (runs.length === 0) return;
  const printed = runs.flatMap(({ answer }) => (answer.ok ? (answer.printed ?? []) : []));
  if (printed.length > 0) return printText(printed.map(({ text }) => text).join('\f'));

  const { inputs } = jobs[0];
  const given = transaction.inputs.filter(({ isGiven, isHidden }) => isGiven && !isHidden);
  const people = given.map(async (field) => {
    const key = typedKeyOf(field, transaction.inputs, inputs);
    const record = key && (await recordOf(library.views, key).catch(() => undefined));
    return record?.label || `${field.label}: ${inputIn(inputs, field.name)}`;
  });
  printSlip(
    systemLabel(library.outline),
    [`${transaction.label} · ${localWeekdayAndDate(library.outline.today)}`, ...(await Promise.all(people))],
    runs.flatMap((ran) => answerLines(ran, transaction)),
  );
}
