import { expect, test } from 'vitest';
import { catalogueViews } from '../../../runtime/views/catalogue.js';
import { libraryFrom, tablesOf } from '../../support/runtime.js';

const definition = `system Shelf
file Books #1 {
  header {
    key #1 id : number(6)
    #10 title : text(40)
  }
  io { #70 library : number(2) }
}
transaction Where @1-1 on Books {
  given library
  input id
  output { id, library } as "{id} at {library}"
}`;

test('an enquiry is answered while an import holds the store, and only for the library that is fixed', async () => {
  const library = await libraryFrom(await tablesOf(definition), '2027-01-04', { 'Books.csv': 'id,title\n7,Emma' });
  const views = catalogueViews(library, { library: 2, libraryIsFixed: true });
  await library.writing(async () => {
    expect((await views.search({ words: 'emma' }))[0].entries[0].answers[0].lines).toEqual(['7 at 2']);
    const asked = { file: 'Books', keys: ['7'], name: 'Where', with: { library: 3 } };
    expect((await views.enquire(asked)).lines).toEqual(['7 at 2']);
  });
});
