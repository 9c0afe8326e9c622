/** Words the refusal of a record that a unique index will not take, for whoever is at the desk. */
import type { Bytes } from '../values/bytes.js';
import { quoted, valuesOf, type Row } from '../values/value.js';
import { shownText } from '../values/write.js';
import type { Field } from './field.js';
import type { Index } from './indexes.js';

/** `row` would make the index entry `entry`, whose values the record with the key `holder` already has. */
export function duplicateMessage(index: Index, row: Row, entry: Bytes, holder: Bytes): string {
  const { kind, table, fields } = index;
  const [first] = fields;
  // Of a list, only the value that clashes is named.
  const clashing = valuesOf(row[first.field.slot]).find((one) => entry.startsWith(index.space + first.part(one)));
  const values = row.with(first.field.slot, clashing);
  if (table.refusal) {
    const shown = (number: number): string => {
      const field = kind.fields.find((each) => each.number === number) as Field;
      return shownText(field, values[field.slot]);
    };
    return table.refusal.map((part) => (typeof part === 'string' ? part : shown(part.field))).join('');
  }

  const another = kind.header ? `Another ${kind.file.detail?.name}` : `Another record of ${kind.name}`;
  const shared = fields.map(({ field }) =>
    field.descriptor.isHidden ? `this ${field.name}` : fieldWords(field, values),
  );
  const isFolded = fields.some(({ filing }) => filing && filing.rule !== 'bytes' && filing.rule !== 'ebcdic');
  const otherKeys = kind.keys.filter((key) => !key.descriptor.isHidden && !fields.some(({ field }) => field === key));
  const which = otherKeys.map((key) => fieldWords(key, kind.keysFrom(holder))).join(', ');
  const alike = isFolded ? ', or one that files alike' : '';
  return `${another}${which && ` (${which})`} already has ${shared.join(' and ')}${alike}`;
}

function fieldWords(field: Field, row: Row): string {
  const text = shownText(field, row[field.slot]);
  return `${field.name} ${field.type.kind === 'text' ? quoted(text) : text}`;
}
