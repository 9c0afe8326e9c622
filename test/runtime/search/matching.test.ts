import { describe, expect, test } from 'vitest';
import { verifyLibrary } from '../../../runtime/library/verifying.js';
import { libraryFrom, rowsOf, tablesOf } from '../../support/runtime.js';
import { catalogue, csvOf } from './catalogue.js';

async function shelfOf(csv: string, settings = '') {
  const library = await libraryFrom(await tablesOf(catalogue({ settings })), '2027-01-04', { 'Titles.csv': csv });
  const found = async (words: string, name = 'Search') => (await rowsOf(library, name, { words })).map(({ id }) => id);
  return { library, found };
}

describe('what a query finds', () => {
  test.each<[string, string[], string, number[]]>([
    ['any order, case and punctuation', ['Eliot, George', 'George Orwell'], 'GEORGE eliot!', [1]],
    ['no accents', ['García Márquez', 'Łódź', 'Straße'], 'garcia marquez', [1]],
    ['an accent that the record lacks', ['Bronte', 'Austen'], 'Brontë', [1]],
    ['any word, where none has all', ['Red Fox', 'Blue Whale', 'Green Tea'], 'whale fox', [1, 2]],
    ['& for and', ['Pride and Prejudice', 'Pride, Prejudice'], 'pride & prejudice', [1]],
    ['and for &', ['Pride, Prejudice', 'Pride & Prejudice'], 'pride and prejudice', [2]],
    ['the exact word first', ['Runs', 'Running for a very long time', 'Walk'], 'running', [2, 1]],
    ['a begun last word', ['Hunger Games', 'Hunger'], 'hunger g', [1]],
    ['a word begun beyond its stem', ['Running', 'Run'], 'runni', [1]],
    ['whole words before begun ones', ['Catalogue', 'Cats', 'The cat sat'], 'cat', [3, 2, 1]],
    ['no begun word but the last', ['Hunger Games', 'Hun Games'], 'hun games', [2]],
    ['a letter left out', ['Harry Potter', 'Harry'], 'poter harry', [1]],
    ['a slip in another form of the word', ['Gardens', 'Harry'], 'gadren', [1]],
    ['a letter too many', ['Harry Potter', 'Harry'], 'harry pottter', [1]],
    ['a wrong first letter', ['Harry Potter', 'Harry'], 'harry botter', [1]],
    ['two letters swapped', ['Tolkien', 'Tolstoy'], 'tolkein', [1]],
    ['a slip in another alphabet', ['Война и мир', 'Идиот'], 'вайна', [1]],
    ['no slip for a word that is there', ['Harry Potter', 'Harry Porter'], 'harry porter', [2]],
    ['no two slips', ['Tolkien'], 'talkein', []],
    ['no slip in a number', ['1984'], '1985', []],
    ['a word after an apostrophe', ["L'Étranger", 'Un étranger'], 'etranger', [1, 2]],
    ['a hyphen left out', ['Step-ladder', 'Ladder'], 'stepladder', [1]],
    ['an apostrophe left out', ['Ender’s Game', 'Game'], 'enders game', [1]],
    ['an ISBN-10 by its ISBN-13', ['0-306-40615-2', '978'], '978-0-306-40615-7', [1]],
    ['an ISBN-13 by its ISBN-10', ['9780804429573 (pbk.)', 'x'], 'ISBN 0 8044 2957 x', [1]],
    ['an ISBN that lost its zero', ['306406152'], '9780306406157', [1]],
    ['by an ISBN that lost its zero', ['9780306406157'], '306406152', [1]],
    ['Chinese', ['中国文学史', '文化中学'], '文学', [1]],
    ['one Chinese character', ['红楼梦', '西游记'], '梦', [1]],
    ['Japanese, in either kana', ['ノルウェイの森', '海辺のカフカ'], 'かふか', [2]],
    ['nothing for punctuation', ['What?'], '?!', []],
  ])('%s', async (_, titles, words, ids) => {
    const { found } = await shelfOf(csvOf(titles));
    expect(await found(words)).toEqual(ids);
  });

  test.each([
    ['French', 'Les chevaux', 'cheval', [1]],
    ['russian', 'Книгами', 'книгой', [1]],
    ['none', 'Running', 'runs', []],
  ])('stems in the language %s', async (language, title, words, ids) => {
    const { found } = await shelfOf(csvOf([title]), `language "${language}"`);
    expect(await found(words)).toEqual(ids);
  });
});

describe('a selection that is matching', () => {
  const csv =
    'id,title,authors,year\n1,A life,Emma Tennant,1990\n2,Emma,Jane Austen,1815\n3,Emma in love,Anon,1996\n4,Emma who saved my life,Anon,1989\n';

  test('weighs fields, and takes where, order by, limit, find and count', async () => {
    const { library, found } = await shelfOf(csv);
    expect(await found('emma')).toEqual([2, 3, 4, 1]);
    expect(await found('emma', 'Recent')).toEqual([3, 1]);
    expect(await rowsOf(library, 'Ends', { words: 'emma' })).toEqual([{ best: 2, worst: 1, found: 4 }]);
  });

  test("sees its transaction's writes, which a refusal undoes", async () => {
    const { library, found } = await shelfOf(csv);
    const [{ answer }] = await library.submit([{ name: 'Trial', inputs: { id: 9, title: 'Persuasion' } }]);
    expect(answer).toMatchObject({ ok: false, message: '1 found' });
    expect(await found('persuasion')).toEqual([]);
    expect((await verifyLibrary(library)).faults).toEqual([]);
  });

  test('refuses an enormous query', async () => {
    const { found } = await shelfOf(csv);
    await expect(found('x'.repeat(5000))).rejects.toThrow('The search has 5000 characters, and the limit is 4000');
  });
});
