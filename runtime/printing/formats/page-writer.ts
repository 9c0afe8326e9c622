import type { PageShape } from '../../tables/reports.js';
import type { Page } from '../layout/layout.js';
import type { Fonts } from './fonts.js';

/** Turns pages into the parts of a file, which are written one after another. */
export interface PageWriter<Part = string | Uint8Array> {
  page(page: Page): Part;
  end(): Part;
}

export interface DocumentOptions {
  readonly title: string;
  readonly shape: PageShape;
  readonly hasBarcodes: boolean;
  /** Needed for PDF. */
  readonly fonts?: Fonts;
  /** The document's date, as a day number, so that the same report gives the same bytes. */
  readonly today: number;
  readonly warn: (message: string) => void;
}
