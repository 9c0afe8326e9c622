/** A CSV file of any length for the desk's Items, the same every time. */
import { closeSync, openSync, writeFileSync } from 'node:fs';
import { seeded } from './seeded.js';

const words = `river night garden history winter children island letters silent world stone journey house little secret
  kingdom light war north glass summer mémoires café road science music iron birds city atlas shadow sea`.split(/\s+/);
const articles = ['The ', 'A ', '', '', ''];
const syllables = 'an ber cor dal el fitz gar hol in kow lin mar ner ö par ros sen ton vic wes'.split(' ');
/** A prime that is larger than any count, so that its multiples visit every key once. */
const stride = 15_485_863;
const rowsAtOnce = 10_000;

function capitalised(text: string): string {
  return text[0].toUpperCase() + text.slice(1);
}

/** The keys are 1 to `count`, scattered. A row is about 59 bytes. */
export function writeItemRows(path: string, count: number): void {
  const below = seeded(1971);
  const some = (from: readonly string[], length: number): string[] =>
    Array.from({ length }, () => from[below(from.length)]);
  const row = (at: number): string => {
    const title = capitalised(some(articles, 1) + some(words, 3 + below(3)).join(' '));
    const author = `${capitalised(some(syllables, 2 + below(3)).join(''))}, ${capitalised(some(syllables, 2).join(''))}`;
    return `${1 + ((at * stride) % count)},${title},"${author}",${1800 + below(227)},${1 + below(4)}\n`;
  };
  const file = openSync(path, 'w');
  writeFileSync(file, 'id,title,authors,year,copies\n');
  for (let done = 0; done < count; done += rowsAtOnce) {
    writeFileSync(file, Array.from({ length: Math.min(rowsAtOnce, count - done) }, (_, at) => row(done + at)).join(''));
  }
  closeSync(file);
}
