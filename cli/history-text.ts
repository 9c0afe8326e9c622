/** An entry of the history, for reading at a terminal. */
import type { ShownChange, ShownEntry, ShownRow } from '../runtime/history/shown.js';
import type { Schema } from '../runtime/records/schema.js';
import type { JsonValue } from '../runtime/values/write.js';
import { counted } from '../runtime/wording.js';

/** JSON keeps a line break or an escape in someone's text from acting on the terminal. */
function valueText(value: JsonValue | undefined): string {
  return value === undefined ? 'nothing' : JSON.stringify(value);
}

function bare(value: JsonValue | undefined): string {
  return valueText(value).replace(/^"(.*)"$/, '$1');
}

function changeText(schema: Schema, { file, before, after }: ShownChange): string {
  const { keys, columns } = schema.kindNamed(file);
  const row = (after ?? before) as ShownRow;
  const differing = columns.flatMap(({ name, isKey }) => {
    const [was, is] = [before?.[name], after?.[name]].map(valueText);
    if (isKey || was === is) return [];
    return before && after ? `${name} ${was} -> ${is}` : `${name} ${valueText(row[name])}`;
  });
  const verb = before && after ? 'changed' : after ? 'added' : 'deleted';
  const record = `${file} ${keys.map(({ name }) => (name in row ? bare(row[name]) : '?')).join('/')}`;
  return `${verb} ${record}${differing.length > 0 ? `: ${differing.join(', ')}` : ''}`;
}

export function entryText(schema: Schema, entry: ShownEntry): string {
  const {
    number,
    time,
    who,
    run,
    changes,
    otherChanges,
    summary = [],
    note,
    undoes,
    undoneBy,
    partlyForgotten,
  } = entry;
  const heading = [
    number,
    time.slice(0, 'YYYY-MM-DDTHH:mm:ss'.length).replace('T', ' '),
    undoes ? `undo of ${undoes}` : run,
    who !== null && `by ${bare(who)}`,
    undoneBy && `(undone by ${undoneBy})`,
    partlyForgotten && '(partly forgotten)',
  ];
  const lines = [
    ...(note?.split('\n').map(bare) ?? []),
    ...changes.map((change) => changeText(schema, change)),
    ...summary.map(({ file, records }) => `${file}: ${counted(records, 'record')}`),
    ...(otherChanges ? [`and ${counted(otherChanges, 'other record')}`] : []),
  ];
  return `${[heading.filter(Boolean).join('  '), ...lines].join('\n  ')}\n`;
}
