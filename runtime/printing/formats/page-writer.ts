import type { Page } from '../layout/layout.js';

/** Turns pages into the parts of a file, which are written one after another. */
export interface PageWriter<Part = string | Uint8Array> {
  page(page: Page): Part;
  end(): Part;
}
