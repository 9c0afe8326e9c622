/** A library with enough records that careless work on it takes hours, and its longest answers take megabytes. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { succeed } from '../support/command.js';
import { scratchFolder } from '../support/environment.js';

export const itemCount = 20_000;
export const titleLength = 400;

const twins = 'count(b in Items where b.isbn = a.isbn)';

const text = `system Large
file Items #1 { header { key #1 id : number(6) #10 isbn : text(13) #11 title : text(${titleLength}) } }
file Notes #2 { header { key #1 note : number(6) auto #10 words : text #11 marks : number(4) repeated 2000 optional } }

transaction Twins @1-1 on Items {
  add Notes { words = "begun" }
  for a in Items { if ${twins} > 1 { output { a.id } } }
}
transaction PrintTwins @1-2 on Items {
  add Notes { words = "begun" }
  print EachTwin
}
transaction Marks @2-3 on Notes {
  input marks
  add Notes { words = "begun" }
  for a in marks { for b in marks { for c in marks { if count(d in marks where d = a + b + c) > 5000 { stop } } } }
}
transaction Flood @2-4 on Notes {
  for a in Items { for b in Items where b.id <= 40 { add Notes { words = "begun" } } }
  for a in Items { if ${twins} > 1 { stop } }
}
transaction Note @2-1 on Notes {
  input words
  add Notes { words }
}
transaction NoteAndList @2-2 on Notes {
  add Notes { words = "listed" }
  for a in Items { output { a.title } }
}
transaction Endless @1-3 on Items {
  for a in Items { for b in Items limit 4 { output { text = "{a.title}{a.title}{a.title}" } } }
}

report EachTwin of Items { line "{id} {count(b in Items where b.isbn = isbn)}" }
report SortedTwins of Items { order by count(b in Items where b.isbn = isbn) line "{id}" }
report AllTwins of Items { heading "{count(a in Items where ${twins} > 1)}" line "{id}" }
`;

/** Gives the path of the definition. `data` holds any flags that name another store. */
export function largeLibrary(data: string[] = []): string {
  const folder = scratchFolder();
  const definition = join(folder, 'large.carrel');
  const rows = Array.from({ length: itemCount }, (_, at) => `${at + 1},n${at},${'t'.repeat(titleLength)}\n`);
  writeFileSync(definition, text);
  writeFileSync(join(folder, 'Items.csv'), `id,isbn,title\n${rows.join('')}`);
  succeed(['import', definition, 'Items', join(folder, 'Items.csv'), ...data]);
  return definition;
}
