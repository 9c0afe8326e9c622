/** Double quotes as people and programs really write them. */
import type { TextInput } from '../text/decode.js';

/** Lines that only quoting explains. After so many, the rest of the input need not be looked at. */
const enoughProof = 20;

/** What the lines of tab-separated text show of whether its writer knew of quoting. */
class QuotingSigns {
  /** A doubled quote, or a tab or line end within quotes. */
  proofs = 0;
  /** A quote in a cell that is not quoted, which no writer that quotes would leave. */
  bare = 0;
  /** Quotes round a whole cell. */
  wrapped = 0;
  /** A quote that opens a cell and is not closed, though its line and the next are whole rows. */
  unclosed = 0;
  private isAfterOpening = false;

  constructor(private readonly width: number) {}

  add(line: string): void {
    if (!this.isAfterOpening && !line.includes('"')) return;
    const cells = line.split('\t').map((cell) => cell.trim());
    const isWhole = cells.length === this.width;
    if (this.isAfterOpening) this.countOpening(isWhole);
    for (const cell of cells.filter((each) => each.includes('"') && !each.startsWith('="'))) {
      if (/^"[^"]*"$/.test(cell)) this.wrapped++;
      else if (/^"[^"]*(""[^"]*)*"$/.test(cell)) this.proofs++;
      else if (!/^"[^"]*(""[^"]*)*$/.test(cell)) this.bare += Number(isWhole);
      else if (isWhole) this.isAfterOpening = true;
      else this.proofs++;
    }
  }

  end(): void {
    if (this.isAfterOpening) this.countOpening(true);
  }

  private countOpening(isNextWhole: boolean): void {
    if (isNextWhole) this.unclosed++;
    else this.proofs++;
    this.isAfterOpening = false;
  }
}

/**
 * Whether tab-separated text plainly does not use quoting, and would be changed by being read as if it did. Many programs
 * write it so. `start` is its first lines.
 */
export async function hasQuotesAsText(text: TextInput, start: string): Promise<boolean> {
  const lines = start.split(/[\r\n]+/, 200).filter((line) => line.trim() !== '');
  const widths = lines.map((line) => line.split('\t').length);
  const width = widths.toSorted((a, b) => a - b)[widths.length >> 1];
  if (!(width > 1) || lines[widths.indexOf(width)].startsWith('"')) return false;
  const signs = new QuotingSigns(width);
  let mayHaveQuotes = false;
  for await (const piece of text.wholeLines()) {
    const hadQuotes = mayHaveQuotes;
    mayHaveQuotes = piece.includes('"');
    if (mayHaveQuotes || hadQuotes) for (const line of piece.split(/\r\n?|\n/).slice(0, -1)) signs.add(line);
    if (signs.proofs > enoughProof + signs.bare) return false;
  }
  signs.end();
  const { proofs, bare, wrapped, unclosed } = signs;
  const against = bare + unclosed;
  return wrapped + unclosed > 0 && against > 5 * proofs && wrapped <= 3 * against;
}

export interface LooseCell {
  readonly value: string;
  /** How much of the line it takes. */
  readonly length: number;
  /** Whether quotes inside it should have been doubled, so that its end is a guess. */
  readonly isGuess: boolean;
}

/**
 * The cell at the start of `line`, which opens with a quote and yet is not well quoted. It may only start with a quotation,
 * as `"Jaws" revisited` does, or have quotes inside that were not doubled. Undefined if the quote is never closed.
 */
export function looseCell(line: string, separator: string): LooseCell | undefined {
  const [first] = line.split(separator, 1);
  const isQuotation = /^"[^"]+"(?!\w)[^"]*[^"\s][^"]*$|^"[^"]*[^"\s\\]"[^"\w][^"]*(?<=\W)("[^"\s][^"]*"[^"]*)+$/.test(
    first.slice(0, 1000),
  );
  if (isQuotation) return { value: first, length: first.length, isGuess: false };

  const closings: { at: number; end: number; inside: number }[] = [];
  for (
    let at = line.indexOf('"', 1), inside = 0;
    at > 0 && closings.length < 4;
    at = line.indexOf('"', at + 1), inside++
  ) {
    let end = at + 1;
    while (line[end] === ' ' && separator !== ' ') end++;
    const endsCell = end === line.length || line[end] === separator;
    // A quote straight after a separator opens the next cell.
    if (line[at - 1] === separator && (!endsCell || closings.length > 0)) break;
    if (endsCell && line[at - 1] !== '\\') closings.push({ at, end, inside });
  }
  const closing = closings.find(({ inside }) => inside % 2 === 0) ?? closings[0];
  if (closing) {
    return { value: line.slice(1, closing.at).replaceAll('\\"', '"'), length: closing.end, isGuess: true };
  }
  return /^"[^"]*"/.test(first) ? { value: first, length: first.length, isGuess: false } : undefined;
}
