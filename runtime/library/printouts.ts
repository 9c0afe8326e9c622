/**
 * What daily work has printed, kept in the store until the staff have had time to collect it.
 *
 *   00 13   id     JSON: a Printout
 *   00 14   id     its text, in UTF-8
 */
import { numberPart } from '../records/key-parts.js';
import { printoutSpace, printoutTextSpace, rangeUnder } from '../records/key-spaces.js';
import type { Overlay } from '../storage/overlay.js';
import type { View } from '../storage/store.js';
import { decodeUtf8, encodeUtf8 } from '../values/bytes.js';

export interface Printout {
  /** A later printout has a higher number. */
  readonly id: number;
  /** A report that the work printed, the rows of its answer, or why it was not done. */
  readonly kind: 'report' | 'answer' | 'failure';
  /** The name of the report or, for an answer or a failure, of the transaction. */
  readonly name: string;
  /** The day that the work was for. */
  readonly day: string;
  /** The last day on which it is kept. */
  readonly keptUntil: string;
  readonly pages: number;
  readonly collected?: { readonly at: string; readonly who?: string };
}

/** Newest first. */
export function readPrintouts(view: View): Printout[] {
  const printouts: Printout[] = [];
  for (const cursor = view.scan(rangeUnder(printoutSpace), true); cursor.next();)
    printouts.push(JSON.parse(decodeUtf8(cursor.record)) as Printout);
  return printouts;
}

export function readPrintout(view: View, id: number): { printout: Printout; text: string } | undefined {
  const [record, text] = [printoutSpace, printoutTextSpace].map((space) => view.get(space + numberPart(id)));
  if (record === undefined || text === undefined) return undefined;
  return { printout: JSON.parse(decodeUtf8(record)) as Printout, text: decodeUtf8(text) };
}

export function writePrintout(overlay: Overlay, printout: Printout): void {
  overlay.set(printoutSpace + numberPart(printout.id), encodeUtf8(JSON.stringify(printout)));
}

/** Also removes those that have had their time. */
export function addPrintouts(
  overlay: Overlay,
  today: string,
  added: readonly (Omit<Printout, 'id' | 'pages'> & { readonly text: string })[],
): void {
  const stored = readPrintouts(overlay);
  let id = stored.at(0)?.id ?? 0;
  for (const { text, ...facts } of added) {
    writePrintout(overlay, { id: ++id, ...facts, pages: text.split('\f').length });
    overlay.set(printoutTextSpace + numberPart(id), encodeUtf8(text));
  }
  for (const old of stored.filter(({ keptUntil }) => keptUntil < today))
    for (const space of [printoutSpace, printoutTextSpace]) overlay.set(space + numberPart(old.id), undefined);
}
