export const findingWords = {
  box: 'Search or scan',
  hint: 'Search, scan, or name a page',
  suggestions: 'Suggestions',
  page: 'Page',
  searchFor: (words: string): string => `Search everything for “${words}”`,
  title: (words: string): string => `“${words}”`,
  search: 'Search',
  exact: 'Exact matches',
  allIn: (file: string): string => `See all in ${file}`,
  nothing: 'Nothing was found',
  advice: 'Check the spelling, or try fewer words. A table’s own search looks in every column.',
};
