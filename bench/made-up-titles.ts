const vocabularySize = 60_000;

/** Titles of two to seven made-up words, as frequent as Zipf's law has them. `name` gives any word, each as often. */
export function madeUpTitles(count: number, below: (limit: number) => number): { titles: string[][]; name(): string } {
  const syllable = (): string => 'bcdfghklmnprstvw'[below(16)] + 'aeiou'[below(5)];
  const endings = ['', '', '', 'n', 'r', 's', 'ing', 'ed'];
  const vocabulary = Array.from(
    { length: vocabularySize },
    () => Array.from({ length: 2 + below(3) }, syllable).join('') + endings[below(endings.length)],
  );
  const word = (): string => vocabulary[Math.floor(vocabularySize ** (below(1_000_000) / 1_000_000)) - 1];
  return {
    titles: Array.from({ length: count }, () => Array.from({ length: 2 + below(6) }, word)),
    name: () => vocabulary[below(vocabularySize)],
  };
}
