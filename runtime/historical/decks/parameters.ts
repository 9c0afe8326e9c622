/** The forms of a command's parameters, in the program and as READ takes them from CONTROL. */
import { quoted } from '../../values/value.js';
import type { ParameterType } from './commands/commands.js';
import { DeckError } from './completion.js';
import { fileName, languages, numberOf, wordOf, type StatementReader, type DeckToken } from './statements.js';
import type { JobStep } from './step.js';

function isFile(type: ParameterType): boolean {
  return type === 'items' || type === 'cards' || type === 'output';
}

export function parameterFault(type: ParameterType, token: DeckToken): string | undefined {
  const unless = (sound: boolean, form: string): string | undefined =>
    sound ? undefined : `${quoted(token.text)} is not ${form}`;
  if (isFile(type)) return unless(fileName.test(wordOf(token)), 'a file name: a letter, and up to 6 letters or digits');
  if (type === 'switch') return unless(['ON', 'OFF'].includes(wordOf(token)), 'ON or OFF');
  if (type === 'number' || type === 'column') return unless(numberOf(token) !== undefined, 'a whole number');
  return unless(token.kind !== 'symbol', 'a string. Put it in quotes');
}

/** The next piece of data in CONTROL. Where that is faulty, a harmless value is assumed, with a warning. */
export function readParameter(step: JobStep, control: StatementReader, type: ParameterType): DeckToken {
  const data = control.next(languages.data);
  if (!data) throw new DeckError('READ finds no more data in CONTROL');
  const [first, ...rest] = data.tokens;
  const [token, ...extra] = isFile(type) ? (wordOf(first) === 'FILE' ? rest : []) : data.tokens;
  if (token && extra.length === 0 && !parameterFault(type, token)) return token;
  const [form, assumed] = isFile(type)
    ? ['FILE name;', 'DUMMY']
    : type === 'switch'
      ? ['ON; or OFF;', 'OFF']
      : type === 'string'
        ? ['one string', '']
        : ['a whole number', '0'];
  step.report(4, `READ needs ${form} here, so ${assumed || "''"} is assumed`, control.place(data.card));
  return { kind: type === 'string' ? 'string' : 'word', text: assumed, card: data.card };
}
