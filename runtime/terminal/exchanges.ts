/** A message with its answer, and how the two look on paper. */
import type { PrintedReport } from '../transactions/answers.js';
import type { Result } from '../transactions/executor.js';
import type { Bytes } from '../values/bytes.js';

export interface Echo {
  /** Of the transmission, from 1. */
  readonly line: number;
  /** The message as it is echoed. One that has an answer ends in a colon. */
  readonly message: string;
}

export interface Exchange extends Echo {
  /** Blank lines, comments, `END/`, and good `@`, `@@` and customer messages are `noted`, and have no answer. */
  readonly status: 'noted' | 'done' | 'refused' | 'invalid';
  /** The rows; or `OK`; or `REFUSED` or `INVALID` and the reason. */
  readonly answer: readonly string[];
  readonly printed?: readonly PrintedReport[];
  /** The keys of the records that were added, changed or deleted. */
  readonly touched?: readonly Bytes[];
}

/** Rows line up under the first, unless that would push them off the page. */
const deepestIndent = 40;

/** Stored text must not move the carriage or speak to the terminal. */
function harmless(text: string): string {
  return text.replace(/\p{Cc}+/gu, ' ');
}

export function invalidExchange({ line, message }: Echo, reason: string): Exchange {
  return { line, message, status: 'invalid', answer: [`INVALID ${harmless(reason)}`] };
}

export function exchangeOf({ line, message }: Echo, { answer, lines = [], touched }: Result): Exchange {
  if (answer.ok) {
    const rows = lines.length > 0 ? lines.map(harmless) : ['OK'];
    return { line, message, status: 'done', answer: rows, printed: answer.printed, touched };
  }
  if (answer.error === 'invalid') return invalidExchange({ line, message }, answer.message);
  return { line, message, status: 'refused', answer: [`REFUSED ${harmless(answer.message)}`], touched };
}

/** Each report after the first starts a new sheet. */
export function printedText({ printed = [] }: Exchange): string {
  return printed.map(({ text }) => text).join('\f');
}

/** The answer alone, for someone who can still see what they typed. Every line is ended. */
export function answerText(exchange: Exchange): string {
  return exchange.answer.map((row) => `${row}\n`).join('') + printedText(exchange);
}

/** The message with its answer after the colon: `46682/501: 0508 (1)`. */
export function echoedLines({ message, answer }: Exchange): string[] {
  if (answer.length === 0) return [message];
  const indent = ' '.repeat(Math.min(message.length + 1, deepestIndent));
  // As in print, no space goes before a full stop.
  const space = /^\.( |$)/.test(answer[0]) ? '' : ' ';
  return answer.map((row, at) => (at === 0 ? message + space + row : indent + row));
}

/** Messages, answers and printed reports, as a Teletype's roll would have them. */
export function transcript(exchanges: readonly Exchange[]): string {
  return exchanges.map((exchange) => `${echoedLines(exchange).join('\n')}\n${printedText(exchange)}`).join('');
}
