/** A batch's output, sorted into one report for each transaction and, within that, by customer. */
import { numberPart } from '../records/key-parts.js';
import { Sorter, type SortOptions } from '../sorting/sorter.js';
import { decodeUtf8, encodeUtf8, type Bytes } from '../values/bytes.js';
import { echoedLines, printedText, type Exchange } from './exchanges.js';
import { OutputMode } from './transmission.js';

/** Where an answer belongs. Answers with the same key stay in the order in which they were run. */
export interface AnswerPlace {
  readonly key: Bytes;
  readonly report: string;
  readonly customer?: string;
}

export type OutcomeCounts = Record<'done' | 'refused' | 'invalid', number>;

type Sink = (text: string) => void | Promise<void>;

interface BatchAnswer extends Omit<AnswerPlace, 'key'> {
  readonly device: number;
  readonly status: keyof OutcomeCounts;
  readonly text: string;
}

const lineNumberWidth = 6;

function noneYet(): OutcomeCounts {
  return { done: 0, refused: 0, invalid: 0 };
}

function wording(tally: OutcomeCounts): string {
  const counts = Object.entries(tally).filter(([, count]) => count > 0);
  return counts.map(([status, count]) => `${count} ${status}`).join(', ') || 'no messages';
}

export class BatchReports {
  readonly total = noneYet();
  private readonly sorter: Sorter;

  constructor(options: SortOptions) {
    this.sorter = new Sorter(options);
  }

  add(exchange: Exchange, { key, report, customer }: AnswerPlace, mode: number): void {
    const status = exchange.status as keyof OutcomeCounts;
    const numbered = echoedLines(exchange).map(
      (text, at) => `${String(at === 0 ? exchange.line : '').padStart(lineNumberWidth)}  ${text}\n`,
    );
    const text = numbered.join('') + printedText(exchange);
    this.total[status]++;
    for (const device of Object.values(OutputMode)) {
      if (!(mode & device)) continue;
      const entry: BatchAnswer = { device, report, customer, status, text };
      this.sorter.add(numberPart(device) + key, encodeUtf8(JSON.stringify(entry)));
    }
  }

  /** Invalid messages come first, in the order of the deck. No file has the number 0. */
  reject(exchange: Exchange): void {
    this.add(exchange, { key: numberPart(0) + numberPart(exchange.line), report: 'Not run' }, OutputMode.terminal);
  }

  async print({ terminal, printer }: { terminal: Sink; printer?: Sink }): Promise<void> {
    let text = '';
    let before: BatchAnswer | undefined;
    let tally = noneYet();
    const flush = async (): Promise<void> => {
      if (text !== '') await (before?.device === OutputMode.printer ? printer : terminal)?.(text);
      text = '';
    };
    const endReport = async (): Promise<void> => {
      if (before) text += `  ${wording(tally)}\n\n`;
      tally = noneYet();
      await flush();
    };
    for (const entries of this.sorter.sorted()) {
      for (const { record } of entries) {
        const entry = JSON.parse(decodeUtf8(record)) as BatchAnswer;
        const isNew = entry.device !== before?.device || entry.report !== before.report;
        if (isNew) {
          await endReport();
          text += `${entry.report}\n`;
        }
        if (entry.customer !== undefined && (isNew || entry.customer !== before?.customer)) {
          text += `  ${entry.customer}\n`;
        }
        text += entry.text;
        tally[entry.status]++;
        before = entry;
      }
      await flush();
    }
    await endReport();
    await terminal(`In all: ${wording(this.total)}\n`);
  }

  dispose(): void {
    this.sorter.dispose();
  }
}
