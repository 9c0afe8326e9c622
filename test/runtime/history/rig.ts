/** A small lending system with a history, on either store. */
import { expect } from 'vitest';
import type { OpenLibrary } from '../../../runtime/library/open-library.js';
import { verifyLibrary } from '../../../runtime/library/verifying.js';

export const shelf = `system Shelf { history 30 days }
file Readers #1 {
  header {
    key #1 card : text(10)
    #10 name    : text(40)
    #11 pin     : text(4) hidden optional
    #12 email   : text(40) optional
  }
  detail Note {
    key #6 note : number(4) auto
    #50 words   : text(40)
  }
  unique index ByEmail (email)
  search (name)
}
file Books #2 {
  header {
    key #1 id : number(6) auto
    #10 title : text(60)
  }
  index ByTitle (title)
}
file Loans #3 {
  header {
    key #1 id : number(6) references Books
    #10 card  : text(10) references Readers
  }
}
file Past #4 {
  header {
    key #1 past : number(6) auto
    #10 book    : number(6)
    #11 card    : text(10) optional
  }
}
transaction Return @3-1 on Loans {
  input id
  let loan = find Loans[id] else refuse "Not on loan"
  add Past { book = id, loan.card }
  delete loan
}
transaction Anonymise @4-1 on Past {
  for each in Past { clear each.card }
}
`;

export async function entriesOf(library: OpenLibrary, query = {}) {
  const entries = [];
  for (let page = await library.history(query); ; page = await library.history({ ...query, before: page.next })) {
    entries.push(...page.entries);
    if (page.next === undefined) return entries;
  }
}

export async function undoing(library: OpenLibrary, number: number) {
  const { answer } = await library.undo(number, 'bob');
  return answer.ok ? 'done' : answer.message;
}

export async function expectSound(library: OpenLibrary) {
  expect((await verifyLibrary(library)).faults).toEqual([]);
}

/** Every stored key and record, as text. */
export async function storedBytes(library: OpenLibrary) {
  return library.reading(async (snapshot) => {
    let text = '';
    for await (const batch of snapshot.stream({ low: '' })) for (const { key, record } of batch) text += key + record;
    return text;
  });
}
