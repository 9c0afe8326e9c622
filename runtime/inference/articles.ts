/** The leading articles that a catalogue's titles show it to need. */

/** Words that open titles in other senses too, such as the Italian "i" and the Portuguese "as", are left out. */
const articlesOfLanguages = [
  "le la les l' un une",
  'der die das ein eine',
  'el la los las un una',
  "il lo la gli le l' un una",
  'de het een',
  'o os um uma',
].map((articles) => articles.split(' '));
const english = ['the', 'a', 'an'];
const all = new Set([...english, ...articlesOfLanguages.flat()]);

export class ArticleCounts {
  private readonly counts = new Map<string, number>();
  private titles = 0;

  add(title: string): void {
    this.titles++;
    const word = /^(?:[a-z]{1,3}(?= \S)|l['’])/i.exec(title)?.[0].toLowerCase().replace('’', "'");
    if (word && all.has(word)) this.counts.set(word, (this.counts.get(word) ?? 0) + 1);
  }

  /** Those of the catalogue's language, if that is not English. Then "the" is kept, for its few English titles. */
  needed(): string[] | undefined {
    const count = (articles: readonly string[]): number =>
      articles.reduce((sum, word) => sum + (this.counts.get(word) ?? 0), 0);
    const [best] = articlesOfLanguages.toSorted((a, b) => count(b) - count(a));
    return count(best) >= Math.max(2, this.titles / 10) && count(best) > count(english) ? [...best, 'the'] : undefined;
  }
}
