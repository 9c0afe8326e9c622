import { expect, test } from 'vitest';
import { compileDefinition } from '../../../language/compiler/compile.js';
import { surveySteps } from '../../../runtime/views/step-survey.js';
import { libraryFrom, rowsOf, tablesOf } from '../../support/runtime.js';

const definition = `system Edits
file Serials #1 {
  header {
    key #1 id    : number(4) auto column "Z"
    #10 title    : text column "A" tag 10
    #11 subjects : text repeated 3 column "B"
    #12 price    : money optional column "C" tag 20
    #13 status   : code { A "Asked for", B "Bought", C "Cancelled" } default "A"
    #14 secret   : text optional hidden column "S"
  }
  io { #70 letter : text(1)  #71 words : text repeated  #72 element : number(3) }
}
steps Show(s: Serials) { output { s.title, s.subjects, s.price } }
transaction Amend @1-1 on Serials {
  input letter / words?
  for s in Serials { amend s[letter] = words  do Show(s) }
}
transaction AmendTag @1-2 on Serials {
  input element / words?
  for s in Serials { amend s[element] = words else refuse "No element {element}"  do Show(s) }
}
transaction Append @1-3 on Serials { input words?  for s in Serials { append words to s.subjects  do Show(s) } }
transaction Remove @1-4 on Serials { input words?  for s in Serials { remove words from s.subjects  do Show(s) } }
transaction Correct @1-5 on Serials {
  input title? / price?
  for s in Serials { change s exactly { title, price, subjects = s.subjects }  do Show(s) }
}
transaction Next @1-6 on Serials {
  let next = next auto of Serials
  let s = add Serials { title = "New" }
  delete s
  output { next, s.id, after = next auto of Serials }
}
transaction Among @1-7 on Serials {
  for s in Serials where s.status is one of ("A", "B") {
    output { a = s.subjects is one of ("x", "Maps"), b = s.price is one of (1, 5 / 2), c = s.title is one of ("Other") }
  }
}
transaction Print @1-8 on Serials { print Letters }
report Letters of Serials {
  group by id { heading { at 1 "To" at 4 lines(subjects) } }
  for subject in subjects {
    let size = length(subject)
    for n in 1..2 {
      let product = size * n
      line "{subject} {product}"
    }
  }
}`;
const tables = await tablesOf(definition);
const serials = () =>
  libraryFrom(tables, '2027-01-04', { 'Serials.jsonl': '{"title":"Atlas","subjects":["Maps","Seas"],"price":"2.50"}' });
const atlas = { title: 'Atlas', subjects: ['Maps', 'Seas'], price: '2.50' };

test('amend chooses a field by its column or tag, reads the text as typed, and removes a value', async () => {
  const library = await serials();
  expect(await rowsOf(library, 'Amend', { letter: 'c', words: '3.5' })).toEqual([{ ...atlas, price: '3.50' }]);
  await rowsOf(library, 'Amend', { letter: 'B', words: ['One', 'Two'] });
  expect(await rowsOf(library, 'AmendTag', { element: 20 })).toEqual([{ title: 'Atlas', subjects: ['One', 'Two'] }]);
  expect(await rowsOf(library, 'Amend', { letter: 'B' })).toEqual([{ title: 'Atlas' }]);
});

test.each([
  ['Amend', { letter: 'A' }, 'Serials.title: a value is needed'],
  ['Amend', { letter: 'A', words: ['a', 'b'] }, 'Serials.title: it takes one value, not 2'],
  ['Amend', { letter: 'C', words: 'dear' }, 'Serials.price: '],
  ['Amend', { letter: 'S', words: 'x' }, 'The choices are A, B, C'],
  ['Amend', { letter: 'Z', words: '7' }, 'The choices are A, B, C'],
  ['AmendTag', { element: 11 }, 'No element 11'],
  ['Append', { words: ['a', 'b'] }, 'Serials.subjects: '],
  ['Correct', {}, 'Serials.title: a value is needed'],
])('%s %j is refused', async (name, inputs, message) => {
  await expect(rowsOf(await serials(), name, inputs)).rejects.toThrow(message);
});

test('append and remove edit a list, down to its last value', async () => {
  const library = await serials();
  const subjectsAfter = async (name: string, words?: string[]) => (await rowsOf(library, name, { words }))[0].subjects;
  expect(await subjectsAfter('Append')).toEqual(['Maps', 'Seas']);
  expect(await subjectsAfter('Append', ['Maps'])).toEqual(['Maps', 'Seas', 'Maps']);
  expect(await subjectsAfter('Remove', ['Maps', 'Stars'])).toEqual(['Seas']);
  expect(await subjectsAfter('Remove', ['Seas'])).toBeUndefined();
});

test('change exactly removes a value where it is given none', async () => {
  expect(await rowsOf(await serials(), 'Correct', { title: 'Globe' })).toEqual([
    { title: 'Globe', subjects: ['Maps', 'Seas'] },
  ]);
});

test('next auto tells the number without using it', async () => {
  expect(await rowsOf(await serials(), 'Next')).toEqual([{ next: 2, id: 2, after: 3 }]);
});

test('is one of takes codes, lists and numbers', async () => {
  expect(await rowsOf(await serials(), 'Among')).toEqual([{ a: true, b: true, c: false }]);
});

test('a report has let inside for, and a heading of several lines', async () => {
  const [{ answer }] = await (await serials()).submit([{ name: 'Print', inputs: {} }]);
  expect(answer.ok && answer.printed?.[0].text.trim()).toBe('To Maps\n   Seas\n\nMaps 4\nMaps 8\nSeas 4\nSeas 8');
});

test('the page knows which transactions change a record', () => {
  const changing = tables.transactions.filter((each) => surveySteps(tables, each).changed.length > 0);
  expect(changing.map(({ name }) => name)).toEqual(['Amend', 'AmendTag', 'Append', 'Remove', 'Correct']);
});

test.each([
  ['append s.secret to s.subjects', 'hidden-shown'],
  ['amend s["A"] = s.secret', 'hidden-shown'],
  ['append "x" to s.title', 'wrong-field'],
  ['amend s["C"] = 2', 'wrong-type'],
  ['output { a = s.status is one of ("A", "Q") }', 'unknown-code'],
  ['output { a = s.id is one of (1.5) }', 'wrong-type'],
])('%s gives %s', async (step, code) => {
  const text = `${definition} transaction T @1-9 on Serials { for s in Serials { ${step} } }`;
  expect((await compileDefinition(text)).diagnostics.map((each) => each.code)).toEqual([code]);
});
