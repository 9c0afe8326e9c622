/** The next free number for a file or a calendar, and the next free code for a transaction. */
import * as ast from '../generated/ast.js';

const highestFileNumber = 255;

/** A half-typed declaration may have no number. */
function afterHighest(numbers: readonly (number | undefined)[]): number {
  return numbers.reduce<number>((highest, number) => Math.max(highest, number ?? 0), 0) + 1;
}

/** A gap is offered only as a last resort, since it may be a dropped file whose data is still stored. */
export function freeFileNumber({ declarations }: ast.Definition): number | undefined {
  const taken = declarations.filter(ast.isFile).map(({ number }) => number);
  const next = afterHighest(taken);
  if (next <= highestFileNumber) return next;
  return Array.from({ length: highestFileNumber }, (_, index) => index + 1).find((number) => !taken.includes(number));
}

export function freeCalendarNumber({ declarations }: ast.Definition): number {
  return afterHighest(declarations.filter(ast.isCalendar).map(({ number }) => number));
}

/** Such as `@17-93`. A file that has no number has no codes. */
export function freeTransactionCode({ $container: definition, number }: ast.File): string | undefined {
  if (number === undefined) return undefined;
  const onFile = definition.declarations.filter(ast.isTransaction).filter(({ fileNumber }) => fileNumber === number);
  return `@${number}-${afterHighest(onFile.map((transaction) => transaction.function))}`;
}
