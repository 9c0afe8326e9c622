/** Search as docs/search.md has it, worked out from every record for each query. It knows only small ASCII letters. */
import { stemmer } from 'stemmer';

export interface Book {
  title: string;
  authors: string[];
}

function isOneSlip(typed: string, word: string): boolean {
  let at = 0;
  while (at < typed.length && typed[at] === word[at]) at++;
  const [a, b] = [typed.slice(at), word.slice(at)];
  const isSwapped = a[0] === b[1] && a[1] === b[0] && a.slice(2) === b.slice(2);
  return a !== b && (a.slice(1) === b.slice(1) || a.slice(1) === b || a === b.slice(1) || isSwapped);
}

/** Every string that is one slip away, whether or not it is a word. */
function spellingsNear(typed: string): string[] {
  const pieces = ['', ...'abcdefghijklmnopqrstuvwxyz'];
  const replaced = (at: number, length: number, piece: string) => typed.slice(0, at) + piece + typed.slice(at + length);
  return [...`${typed} `].flatMap((_, at) => [
    ...pieces.flatMap((piece) => [replaced(at, 0, piece), replaced(at, 1, piece)]),
    replaced(at, 2, [...typed.slice(at, at + 2)].reverse().join('')),
  ]);
}

/** The ids, best first. The query has no word twice. */
export function modelSearch(books: ReadonlyMap<number, Book>, query: string, titleWeight: number): number[] {
  const stems = new Map<string, string>();
  const stem = (word: string) => stems.get(word) ?? stems.set(word, stemmer(word)).get(word)!;
  const records = [...books].map(([id, { title, authors }]) => ({
    id,
    words: [
      ...title.split(' ').map((word) => ({ word, weight: titleWeight })),
      ...authors.flatMap((author) => author.split(' ')).map((word) => ({ word, weight: 1 })),
    ],
  }));
  const vocabulary = [...new Set(records.flatMap(({ words }) => words.map(({ word }) => word)))];
  const average = records.reduce((sum, { words }) => sum + words.length, 0) / records.length;
  const having = (test: (word: string) => boolean) =>
    records.filter(({ words }) => words.some(({ word }) => test(word)));

  const terms = query.split(' ').map((typed, at, all) => {
    const begins = (word: string) => at === all.length - 1 && word.startsWith(typed);
    const isKnown = vocabulary.some((word) => stem(word) === stem(typed) || begins(word));
    const meant = isKnown ? [typed] : vocabulary.filter((word) => typed.length >= 3 && isOneSlip(typed, word));
    const isFarOff = meant.length === 0 && typed.length >= 3;
    const meantStems = [...new Set((isFarOff ? spellingsNear(typed) : meant).map(stem))];
    const closeness = (word: string) =>
      meant.includes(word) ? 2 : meantStems.includes(stem(word)) ? 1 : begins(word) ? 0 : -1;
    const withStem = meantStems.reduce((sum, one) => sum + having((word) => stem(word) === one).length, 0);
    const begun = vocabulary.filter((word) => closeness(word) === 0);
    const withAny = begun.reduce((sum, one) => sum + having((word) => word === one).length, withStem);
    return { closeness, withStem, withAny };
  });

  const scored = records.map(({ id, words }) => {
    const found = terms.flatMap((term) => {
      const closeness = Math.max(...words.map(({ word }) => term.closeness(word)));
      if (closeness < 0) return [];
      const frequencyOf = (one: string) =>
        words.reduce((sum, { word, weight }) => sum + (stem(word) === stem(one) ? weight : 0), 0);
      const closest = words.filter(({ word }) => term.closeness(word) === closeness);
      const frequency = Math.max(...closest.map(({ word }) => frequencyOf(word)));
      const count = closeness === 0 ? term.withAny : term.withStem;
      const rarity = count >= records.length / 2 ? 1e-6 : Math.log((records.length - count + 0.5) / (count + 0.5));
      const bm25 = (rarity * frequency * 2.2) / (frequency + 1.2 * (0.25 + (0.75 * words.length) / average));
      return [{ closeness, score: [0.5, 0.95, 1][closeness] * bm25 }];
    });
    const sum = (part: 'closeness' | 'score') => found.reduce((total, each) => total + each[part], 0);
    return { id, terms: found.length, closeness: sum('closeness'), score: Number(sum('score').toPrecision(12)) };
  });
  const withAll = scored.filter((each) => each.terms === terms.length);
  const closenessCounts = withAll.length > 0 || terms.filter(({ withAny }) => withAny > 0).length === 1;
  return (withAll.length > 0 ? withAll : scored.filter((each) => each.terms > 0))
    .sort((a, b) => (closenessCounts && b.closeness - a.closeness) || b.score - a.score || a.id - b.id)
    .map(({ id }) => id);
}
