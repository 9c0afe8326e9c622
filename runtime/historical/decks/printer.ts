import type { PageLayout, Page } from '../../printing/layout/layout.js';
import { textWriter } from '../../printing/formats/text.js';

export const printerName = 'SYSPRINT';
export const pageShape = { lines: 60, columns: 120, across: 1 } as const;

/** SYSPRINT. Each list starts a new page. */
export class Printer {
  private hasPrinted = false;
  private pageOwed = false;

  constructor(private readonly send: (text: string) => Promise<void>) {}

  newPage(): void {
    this.pageOwed = this.hasPrinted;
  }

  async print(text: string): Promise<void> {
    if (text === '') return;
    await this.send(this.pageOwed ? `\f${text}` : text);
    [this.hasPrinted, this.pageOwed] = [true, false];
  }

  /** Prints the pages that a layout has completed. */
  async pagesOf(layout: PageLayout): Promise<void> {
    for (let page: Page | undefined; (page = layout.takePage());) {
      this.newPage();
      await this.print(textWriter().page(page));
    }
  }
}
