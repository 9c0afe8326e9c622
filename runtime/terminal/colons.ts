/**
 * A colon ends a message, so one typed inside a value, as in `11:30` or `Dune: Messiah`, cuts the value short. This
 * tells such a colon from one between two messages, so that the cut value is not stored.
 */
import { Invalid } from '../transactions/inputs.js';
import { readValue } from '../values/read.js';
import { Misfit } from '../values/value.js';
import type { Form } from './forms.js';
import type { TypedMessage } from './message-reader.js';
import { splitOutsideQuotes } from './quoting.js';
import { holdsTime } from './time-colons.js';

export const colonAdvice = 'A colon ends a message. If it is part of a value, put the value in double quotes';

/** Whether the colon that ended `message` seems to have been inside its last value. */
export function isCutByColon(form: Form, { text, next }: TypedMessage, today: number): boolean {
  if (!next) return false;
  const values = splitOutsideQuotes(text, '/');
  const last = values[values.length - 1].trim();
  if (last === '' || /^".*"$/.test(last)) return false;
  const isText = form.fields.at(values.length - 1)?.at(-1)?.field.type.kind === 'text';
  const isTime = /^([01]?\d|2[0-4])$/.test(last) && /^[0-5]\d(?!\d)/.test(next.text);
  const field = form.lastTyped(text)?.field;
  const isSeconds = field !== undefined && holdsTime(field) && /^[0-5]\d(?!\d)/.test(next.text);
  // Whoever puts several messages on a line ends the last with a colon too.
  if (isText && isTime && !next.endedByColon) return true;
  return (isText || isTime || isSeconds) && !standsAlone(form, next.text, today);
}

function standsAlone(form: Form, text: string, today: number): boolean {
  if (text.startsWith('//')) return false;
  try {
    const inputs = form.fill(text);
    return form.fields.flat().every(({ field, optional }) => {
      const value = readValue(field, Object.hasOwn(inputs, field.name) ? inputs[field.name] : undefined, today);
      return value === undefined ? optional : !(value instanceof Misfit);
    });
  } catch (error) {
    if (error instanceof Invalid) return false;
    throw error;
  }
}
