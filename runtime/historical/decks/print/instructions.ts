/** One set of print-control statements, as it is read. */
import type { Element } from '../../../exchange/tagged/elements.js';
import type { Placement } from '../../../tables/reports.js';
import type { ItemFilter } from '../selection.js';

/** Words, spaces, today's date, one element, or with no `tag` the whole of a range. */
export type TextPart = string | { readonly today: true } | ElementPart;

export interface ElementPart {
  readonly element: Element;
  readonly tag?: number;
  readonly decoded: boolean;
}

export type Text = readonly TextPart[];

/** What is done for each item, in order. */
export type PrintAction =
  | { readonly kind: 'format'; readonly text: Text; readonly placement: Placement }
  | { readonly kind: 'heading'; readonly text: string; readonly at: number }
  | { readonly kind: 'skip'; readonly lines: number };

export interface ListedFile {
  readonly name: string;
  readonly selection?: ItemFilter;
  /** Where it is named. */
  readonly place: string;
}

export interface Instructions {
  readonly files: ListedFile[];
  readonly actions: PrintAction[];
  selection?: ItemFilter;
  space?: number;
  group?: { readonly text: Text; readonly at: number; readonly newPage: boolean };
  /** There are errors, so nothing is to be printed. */
  faulty: boolean;
  /** GO, rather than END. What it leaves out stays as it was. */
  go?: { readonly file?: string; readonly column?: number; readonly place: string };
}

export function isDecoded(part: TextPart): part is ElementPart {
  return typeof part === 'object' && 'decoded' in part && part.decoded;
}
