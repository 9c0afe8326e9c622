import { expect, test } from 'vitest';
import { libraryOf, rowsOf } from '../../support/library.js';

const holds = (refusal: string): string => `system S
  file T #1 {
    header { key #1 id : number(3) }
    detail Hold { key #6 hold : number(9) auto  #50 card : number(4) shown "0000" }
    unique index OneEach (card, id) ${refusal}
  }`;

test.each([
  ['', 'Another Hold (hold 1) already has card 0007 and id 2'],
  ['else refuse "Already waiting"', 'Already waiting'],
  ['else refuse "Card {card} is already waiting for title {id}"', 'Card 0007 is already waiting for title 2'],
])('a second hold is refused in words for a desk: %s', async (refusal, message) => {
  const library = await libraryOf(holds(refusal));
  await rowsOf(library, 'T.add', { id: 2 });
  await rowsOf(library, 'T.Hold.add', { id: 2, card: 7 });
  expect(await library.run('T.Hold.add', { id: 2, card: 7 })).toEqual({ ok: false, error: 'refused', message });
});

test('only the value that clashes is named, and never a hidden one', async () => {
  const library = await libraryOf(`system S file People #1 {
    header { key #1 id : number(3) auto  #10 mail : text(20) repeated  #11 pin : number(4) optional hidden }
    unique index ByMail (mail)
    unique index ByPin (pin)
  }`);
  await rowsOf(library, 'People.add', { mail: ['a@x', 'b@x'], pin: 1234 });
  expect(await library.run('People.add', { mail: ['c@x', 'B@x'] })).toMatchObject({
    message: 'Another record of People (id 1) already has mail "B@x", or one that files alike',
  });
  expect(await library.run('People.add', { pin: 1234 })).toMatchObject({
    message: 'Another record of People (id 1) already has this pin',
  });
});
