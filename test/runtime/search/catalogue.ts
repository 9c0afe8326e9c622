/** A small catalogue with a word index. */
export function catalogue({ settings = '', search = 'search (title weight 3, authors)' } = {}): string {
  const searches = `
transaction Search @1-1 on Titles {
  input words
  for book in Titles matching words { output { book.id } }
}
transaction Recent @1-2 on Titles {
  input words
  for book in Titles matching words where book.year > 1900 order by book.year descending limit 2 { output { book.id } }
}
transaction Ends @1-3 on Titles {
  input words
  let best = find first book in Titles matching words else refuse "None"
  let worst = find last book in Titles matching words else refuse "None"
  output { best = best.id, worst = worst.id, found = count(book in Titles matching words) }
}
transaction Trial @1-4 on Titles {
  input id / title
  add Titles { id, title }
  refuse "{count(book in Titles matching title)} found"
}`;
  return `system Shelf ${settings && `{ ${settings} }`}
file Titles #1 {
  header {
    key #1 id   : number(6)
    #10 title   : text(200)
    #11 authors : text(80) repeated
    #12 year    : number(4) optional
  }
  io {
    #70 words : text
  }
  ${search}
}
transaction Put @1-10 on Titles {
  input id / title / authors?
  add or replace Titles { id, title, authors }
}
transaction Retitle @1-11 on Titles {
  input id / title
  let book = find Titles[id] else refuse "No such book"
  change book { title }
}
transaction Remove @1-12 on Titles {
  input id
  let book = find Titles[id] else refuse "No such book"
  delete book
}
${search && searches}
`;
}

export function csvOf(titles: readonly string[]): string {
  return `id,title\n${titles.map((title, at) => `${at + 1},"${title}"\n`).join('')}`;
}
