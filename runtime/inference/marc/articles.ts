/** Learns a catalogue's language, and the articles that it does not file by, from what its records say. */
import { englishArticles } from '../../sorting/filing/articles.js';
import type { SearchLanguage } from '../../tables/search.js';

/** By MARC's code. Articles that are also common words at the start of a title are left to the records. */
const languages: Record<string, readonly [SearchLanguage, ...articles: string[]] | undefined> = {
  fre: ['french', 'le', 'la', 'les', "l'", 'un', 'une'],
  ger: ['german', 'der', 'die', 'das', 'ein', 'eine'],
  ita: ['italian', 'il', 'lo', 'la', 'i', 'gli', 'le', "l'", 'un', 'uno', 'una', "un'"],
  spa: ['spanish', 'el', 'la', 'los', 'las', 'un', 'una'],
  por: ['portuguese', 'o', 'os', 'as', 'um', 'uma'],
  dut: ['dutch', 'de', 'het', 'een'],
  cat: ['catalan', 'el', 'la', 'els', 'les', "l'", 'un', 'una'],
  ...{ swe: ['swedish'], dan: ['danish'], nor: ['norwegian'], nob: ['norwegian'], fin: ['finnish'] },
  ...{ hun: ['hungarian'], rum: ['romanian'], rus: ['russian'], tur: ['turkish'], cze: ['czech'] },
};

const firstWord = /^[^\p{L}\p{N}]*(\p{L}{1,5}(?:['-]|(?= )))/u;

function shortFirstWord(text: string): string | undefined {
  return firstWord.exec(text.normalize('NFC').toLowerCase().replace(/[’ʼ]/g, "'"))?.[1];
}

export class ArticleSurvey {
  /** How many more of the titles that start with a word skip it than file by it. */
  private readonly votes = new Map<string, number>();
  private readonly records = new Map<string | undefined, number>();
  /** Some systems put 0 in every indicator, which then says nothing. */
  isCoded = false;

  /** `unfiled` is the start of the title that the record says is not filed, if it says. */
  add(title: string | undefined, unfiled: string | undefined, language: string | undefined): void {
    this.records.set(language, (this.records.get(language) ?? 0) + 1);
    if (title === undefined || unfiled === undefined) return;
    const skips = /\p{L}/u.test(unfiled);
    this.isCoded ||= skips;
    const word = shortFirstWord(title);
    if (word) this.votes.set(word, (this.votes.get(word) ?? 0) + (skips ? 1 : -1));
  }

  private get main(): (typeof languages)[string] {
    const all = [...this.records.values()].reduce((sum, count) => sum + count, 0);
    const code = [...this.records].find(([, count]) => 2 * count > all)?.[0];
    return code !== undefined && Object.hasOwn(languages, code) ? languages[code] : undefined;
  }

  /** That of most records, unless it is English. */
  get language(): SearchLanguage | undefined {
    return this.main?.[0];
  }

  /** Undefined where they are just the English ones. */
  get articles(): string[] | undefined {
    const [language, ...usual] = this.main ?? [];
    const english = language === undefined || language === 'portuguese' ? englishArticles : ['the'];
    const isOutvoted = (word: string): boolean => this.isCoded && word !== 'the' && (this.votes.get(word) ?? 0) < 0;
    const learnt = [...this.votes].flatMap(([word, votes]) => (votes > 0 ? word : [])).sort();
    const articles = [...new Set([...[...english, ...usual].filter((word) => !isOutvoted(word)), ...learnt])];
    return articles.join() === englishArticles.join() ? undefined : articles;
  }
}
