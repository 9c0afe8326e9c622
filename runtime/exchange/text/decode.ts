/** The one place where a file's bytes become text. */
import { limits } from '../../limits.js';
import { inputError, recordLimit } from '../format.js';
import { bytesBetween, type Input } from '../input.js';
import { firstFewNotes } from '../notes.js';
import type { ReadOptions } from '../options.js';
import { markedUtf16 } from './byte-order.js';

/** Takes each chunk in turn, and then nothing. Gives undefined for bytes that the encoding does not have. */
type Decoder = (chunk?: Uint8Array) => string | undefined;

const nonAscii = /[\u0080-\uffff]/;

function markedEncoding(start: Uint8Array): string | undefined {
  const [a, b, c, d] = start;
  if (a === 0xef && b === 0xbb && c === 0xbf) return 'utf-8';
  return a === 0xff && b === 0xfe && c === 0 && d === 0 ? 'utf-32le' : markedUtf16(start);
}

/** UTF-16 with no mark shows itself by the zero half of every Latin letter, digit and separator. */
function unmarkedUtf16(start: Uint8Array): string | undefined {
  const zeros = [0, 0];
  start.forEach((byte, at) => (zeros[at % 2] += Number(byte === 0)));
  if (Math.max(...zeros) < start.length / 4 || Math.min(...zeros) >= start.length / 16) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

async function decoderFor(input: Input, encoding: string): Promise<Decoder> {
  const unicode = /^utf-?(8|16le|16be)$/i.exec(encoding);
  if (!unicode) return (await import('./code-pages.js')).codePageDecoder(input, encoding);
  const decoder = new TextDecoder(`utf-${unicode[1]}`, { fatal: true });
  return (chunk) => {
    try {
      return decoder.decode(chunk, { stream: chunk !== undefined });
    } catch {
      return undefined;
    }
  };
}

export function countLineEnds(text: string): number {
  return text.match(/\r\n?|\n/g)?.length ?? 0;
}

export class TextInput {
  private encoding?: string;
  /** The input has proved to be UTF-8 with some bytes that are not. */
  private hasStrays = false;

  /** `declared` finds the encoding that the start of a file names, where its format has a way to. */
  constructor(
    private readonly input: Input,
    private readonly options: ReadOptions,
    private readonly declared?: (start: Uint8Array) => string | undefined,
  ) {}

  /** The text, in pieces that end anywhere. UTF-8 is assumed until a byte shows otherwise. */
  async *pieces(): AsyncIterable<string> {
    if (this.hasStrays) return yield* this.piecesWithStrays();
    if (!this.encoding) {
      const start = await bytesBetween(this.input, 0, 512);
      this.encoding = markedEncoding(start) ?? this.options.encoding ?? unmarkedUtf16(start) ?? this.declared?.(start);
    }
    const known = this.encoding;
    let given = 0;
    let onlyAscii = true;
    for await (const piece of this.decoded(known ?? 'utf-8')) {
      if (piece === undefined) {
        if (known && !/^utf-?8$/i.test(known)) throw await this.strayByte(known);
        const { guessCodePage, isPartlyUtf8 } = await import('./code-pages.js');
        if (known && onlyAscii && !(await isPartlyUtf8(this.input))) throw await this.strayByte(known);
        const guess = known || !onlyAscii ? undefined : await guessCodePage(this.input, this.options);
        if (guess) this.encoding = guess;
        else this.hasStrays = true;
        return yield* this.piecesAfter(given);
      }
      onlyAscii &&= !nonAscii.test(piece);
      given += piece.length;
      yield piece;
    }
  }

  /** The text, in pieces that end where a line does. The last line is given its line end if it has none. */
  async *wholeLines(): AsyncIterable<string> {
    let rest = '';
    let given = 0;
    for await (const piece of this.pieces()) {
      // A final CR waits, since an LF may follow it.
      const end = Math.max(piece.lastIndexOf('\n'), piece.slice(0, -1).lastIndexOf('\r')) + 1;
      if (end > 0) {
        given += rest.length + end;
        yield rest + piece.slice(0, end);
        rest = '';
      }
      rest += piece.slice(end);
      if (rest.length > limits.recordBytes) {
        throw inputError(this.input, `line ${await this.lineAt(given)}`, `the line is longer than ${recordLimit}`);
      }
    }
    // DOS programs end a file with Ctrl-Z.
    if (rest.endsWith('\x1a')) rest = rest.slice(0, -1);
    if (rest !== '') yield `${rest}\n`;
  }

  /** The lines, without their ends. */
  async *lines(): AsyncIterable<string[]> {
    for await (const text of this.wholeLines()) yield text.split(/\r\n?|\n/).slice(0, -1);
  }

  private async *decoded(encoding: string): AsyncIterable<string | undefined> {
    const decode = await decoderFor(this.input, encoding);
    for await (const chunk of this.input.chunks()) yield decode(chunk);
    yield decode();
  }

  private async *piecesWithStrays(): AsyncIterable<string> {
    const note = firstFewNotes(this.options, 'more lines have such bytes');
    yield* (await import('./stray-bytes.js')).piecesWithStrays(this.input, (line, what) =>
      note(`line ${line} ${what}`),
    );
  }

  /** What was given before the encoding showed itself reads alike in it: ASCII before a code page, or UTF-8 before a stray byte. */
  private async *piecesAfter(given: number): AsyncIterable<string> {
    for await (const piece of this.pieces()) {
      yield piece.slice(given);
      given = Math.max(0, given - piece.length);
    }
  }

  private async lineAt(offset: number): Promise<number> {
    let line = 1;
    for await (const piece of this.pieces()) {
      line += countLineEnds(piece.slice(0, offset));
      if ((offset -= piece.length) <= 0) break;
    }
    return line;
  }

  /** Reads again, and takes the chunk that fails a byte at a time, to find the line. */
  private async strayByte(encoding: string): Promise<Error> {
    const ahead = await decoderFor(this.input, encoding);
    const behind = await decoderFor(this.input, encoding);
    let line = 1;
    let afterReturn = false;
    const counted = (text: string | undefined): boolean => {
      if (!text) return text === '';
      line += countLineEnds(text) - Number(afterReturn && text.startsWith('\n'));
      afterReturn = text.endsWith('\r');
      return true;
    };
    for await (const chunk of this.input.chunks()) {
      if (ahead(chunk) === undefined) {
        chunk.every((_, at) => counted(behind(chunk.subarray(at, at + 1))));
        break;
      }
      counted(behind(chunk));
    }
    const cause = `this line has a byte that is not ${encoding.toUpperCase()} text`;
    const isNamed = this.options.encoding === encoding;
    const advice = isNamed ? 'Name another encoding with --encoding, or leave that out to have it found' : 'Retype it';
    return inputError(this.input, `line ${line}`, `${cause}. ${advice}`);
  }
}
