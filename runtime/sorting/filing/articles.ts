/** Where a title's filing starts. */
import type { Folding } from './folding.js';

export const englishArticles = ['the', 'a', 'an'];

/**
 * Articles are matched as written, apart from case, and need a space after them unless they end in an apostrophe or a
 * hyphen. So "À rebours" and "A-Z of birds" keep their first letter.
 */
function articlePattern(articles: readonly string[]): RegExp {
  const choices = articles.map((article) => {
    const literal = article.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&').replace(/['’ʼ]/g, "['’ʼ]");
    return /['’ʼ-]$/.test(article) ? literal : `${literal}[ \\t\\r\\n\\u00a0]`;
  });
  return new RegExp(choices.join('|'), 'iuy');
}

/** Finds the first word after any leading punctuation and article. An article that no word follows is itself that word. */
export function titleStart(folding: Folding, articles: readonly string[]): (title: string) => number {
  const article = articlePattern(articles);
  return (title) => {
    const first = folding.wordStart(title);
    // An article may itself open with punctuation, as the Dutch 't does.
    for (let at = 0; at <= first; at++) {
      article.lastIndex = at;
      if (!article.test(title)) continue;
      const next = folding.wordStart(title, article.lastIndex);
      if (next < title.length) return next;
    }
    return first;
  };
}
