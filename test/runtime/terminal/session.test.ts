import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { transcript, type Exchange } from '../../../runtime/terminal/exchanges.js';
import { TerminalSession } from '../../../runtime/terminal/session.js';
import { answers, libraryFrom, roll, rowsOf, tablesOf } from '../../support/runtime.js';
import { notesText } from './rig.js';

const tables = await tablesOf(notesText);
const notes = () => libraryFrom(tables, '2027-01-04');

async function fed(session: TerminalSession, ...pieces: string[]): Promise<Exchange[]> {
  const all: Exchange[] = [];
  for (const piece of pieces) for await (const batch of session.feed(piece)) all.push(...batch);
  return all;
}

describe('fields', () => {
  it.each([
    ['well-read/2027-01-12/R', 'well-read/2027-01-12/R'],
    ['  hello /  / G ', 'hello//G'],
    ['hello', 'hello//'],
    ['hello/////', 'hello//'],
    ['"Either/or: a life"//R', 'Either/or: a life//R'],
    ['"She said ""no/never"""', 'She said "no/never"//'],
    ['The "A/B" test', 'The "A/B" test//'],
    ['"Weird" and "odd"', '"Weird" and "odd"//'],
    ['12" single//R', '12" single//R'],
    ['"@home"', '@home//'],
    ['"END/"', 'END///'],
    ['END', 'END//'],
    ['Cafe\u0301\tnoir', 'Café noir//'],
    ['hello//R/extra', 'INVALID "extra" is a field too many: this message takes words/due?/colour?'],
    ['""/2027-01-12', 'INVALID words: a value is needed'],
    ['', 'INVALID words: a value is needed'],
    ['hello//B', 'INVALID colour: "B" is not one of the codes R, G'],
    ['"hello', 'INVALID A double quote is not closed by the end of the line'],
    ['caf\ufffd', 'INVALID The message has a byte that is not UTF-8 text'],
  ])('%s', async (message, answer) => {
    expect(await answers(await notes(), `@5-1\n${message}:\nnext`)).toEqual([answer, 'next//']);
  });

  it.each([
    ['510-2027-06-01-7', '2027-05-10/2027-06-01/7'],
    ['2027-05-10-2027-06-01', '2027-05-10/2027-06-01/'],
    ['"2027-05-10" - - 7', '2027-05-10//7'],
    ['--7', '//7'],
    ['510--7-8', 'INVALID "510--7-8" has more subfields than first?-last?-id?'],
  ])('subfields %s', async (message, answer) => {
    expect(await answers(await notes(), `@5-2:${message}`)).toEqual([answer]);
  });

  it('uses each library’s own maps', async () => {
    const library = await notes();
    expect(await answers(library, '@Say:R/hello', { library: 2 })).toEqual(['hello//R']);
    expect(await answers(library, '@Say:hello//R', { library: 4 })).toEqual(['R/hello']);
    expect(await answers(library, '@Say:hello//R', { library: 1 })).toEqual(['hello//R']);
  });
});

describe('a transmission', () => {
  it('echoes each message, with its answer after the colon', async () => {
    const script = '* Note: "a comment\n@5 -4\n1/one:2/two:\n\n3/no\n@all\n:\n@Notes.delete:1\n@Paper::\nEND/\n';
    expect(await roll(await notes(), script)).toBe(
      [
        '* Note: "a comment',
        '@5 -4',
        '1/one: 0',
        '2/two: 1',
        '',
        '3/no: REFUSED Not that',
        '@all',
        ': 1/one',
        '  2/two',
        '@Notes.delete:',
        '1: OK',
        '@Paper:',
        ': OK',
        '2 two\n',
      ].join('\n') + 'END/\n',
    );
  });

  it('reads paper tape, with its endings and control characters', async () => {
    const [message, line] = [':\x13\x7f', '/\x13\x7f\r\n'];
    const tape = `\0\0*36${message}@5-1${line}on\x7fe${message}two//R${line}three${message}${line}END${line}`;
    expect(await roll(await notes(), tape)).toBe('*36:\n@5-1/\none: one//\ntwo//R: two//R\nthree: three//\nEND/\n');
  });

  it.each(['\n', '\r\n', '\r'])('numbers lines that end in %j, after a byte-order mark', async (end) => {
    const exchanges = await new TerminalSession(await notes()).send(['\ufeff@5-1', 'a:b:', '', 'c'].join(end));
    expect(exchanges.map(({ line, message }) => `${line} ${message}`)).toEqual([
      '1 @5-1',
      '2 a:',
      '2 b:',
      '3 ',
      '4 c:',
    ]);
  });

  it('runs nothing after END/, and notes where that began', async () => {
    const library = await notes();
    const session = new TerminalSession(library);
    await session.send('@5-4\n1/one\nend/\n\n2/two\n');
    expect([session.ended, session.transmission.unreadLine]).toEqual([true, 5]);
    expect(await rowsOf(library, 'All')).toEqual([{ id: 1, words: 'one' }]);
  });

  it('suggests the name that was meant', async () => {
    expect(await answers(await notes(), '@Notes.lsit')).toEqual([
      'INVALID There is no transaction "Notes.lsit". Did you mean @Notes.list?',
    ]);
  });

  it('drops the transaction after an unknown code', async () => {
    expect(await answers(await notes(), '@5-1\n@5-77\nhello\n@5-1\n@"5\nhello')).toEqual([
      'INVALID There is no transaction "5-77". The codes are 5-1, 5-2, 5-3, 5-4, 5-9, 5-10',
      'INVALID No transaction is chosen. Send its code first, such as @5-1',
      'INVALID A double quote is not closed by the end of the line',
      'INVALID No transaction is chosen. Send its code first, such as @5-1',
    ]);
  });

  it('types maintenance, where "" skips a first field or removes a value', async () => {
    const script = '@Notes.add\n""/one/2027-02-01/R\n@notes.CHANGE\n1//""\n@Notes.show\n1';
    expect(await answers(await notes(), script)).toEqual(['1', 'OK', '1/one//R']);
  });

  it('keeps stored control characters off the terminal', async () => {
    const library = await notes();
    await rowsOf(library, 'Keep', { id: 1, words: 'a\x1b[2Jb\r\nc' });
    expect(await answers(library, '@All::')).toEqual(['1/a [2Jb c']);
  });

  it('holds a message to 1 MB of UTF-8, and goes on', async () => {
    const library = await notes();
    const limit = 'INVALID The message is longer than 1 MB, which is the limit';
    const session = new TerminalSession(library);
    const long = await fed(session, '@5-1\n"', ...Array<string>(40).fill('x:'.repeat(50_000)), '":next:');
    expect(long.flatMap(({ answer }) => answer)).toEqual([limit, 'next//']);
    expect(transcript(long).length).toBeLessThan(200);
    expect(await answers(library, `@5-1:${'é'.repeat(2 ** 19 + 1)}`)).toEqual([limit]);
    expect((await answers(library, `@5-1:${'é'.repeat(2 ** 19)}`))[0]).toHaveLength(2 ** 19 + 2);
  });
});

describe('the customer', () => {
  it('lasts until the next, which replaces all of it', async () => {
    const script = '/1-23-6/4:\n@5-3\n7\n8\n/1-24-7\n9';
    expect(await answers(await notes(), script, { library: 1 })).toEqual(['1/23/4/7', '1/23/4/8', '1/24//9']);
  });

  it.each([
    ['/1-24-6', 'digit: 6 is the wrong check digit'],
    ['/1-24', 'digit: a value is needed'],
    ['/1-24-7/1/1', '"1" is a field too many: this message takes floor-room-digit/desk?'],
    ['/"1', 'A double quote is not closed by the end of the line'],
  ])('is nobody after %s', async (bad, reason) => {
    expect(await answers(await notes(), `/1-23-6\n@5-3\n${bad}\n7`, { library: 1 })).toEqual([
      `INVALID ${reason}`,
      'INVALID room: send the customer first, as /floor-room-digit/desk?',
    ]);
  });

  it('may be looked up in a record that the same transmission added', async () => {
    const script = '@Rooms.add:attic/31\n@5-3\n/attic/2-6\n7\n/cellar/2-6';
    expect(await answers(await notes(), script, { library: 3 })).toEqual([
      'attic',
      '3/31//7',
      'INVALID alias: there is no Rooms cellar',
    ]);
  });

  it('says what is lacking where there is no library, or no customer message', async () => {
    expect(await answers(await notes(), '/1-23-6:@5-3:7')).toEqual([
      'INVALID library: this terminal has no library number. Give one with --library',
    ]);
    const plain = await libraryFrom(await tablesOf('system S file F #1 { header { key #1 a : date } }'), '2027-01-04');
    expect((await answers(plain, '/1'))[0]).toMatch(/^INVALID S has no customer message/);
  });
});

describe('output modes', () => {
  it('sends answers to the terminal, the printer or both', async () => {
    let paper = '';
    const printer = (text: string) => void (paper += text);
    const script = '@5-4\n@@2\n1/one\n2/no\n@@3\n3/three\n@@4\n@@1\n4/four\n@@2:@Paper::';
    expect(await answers(await notes(), script, { printer })).toEqual([
      'OK',
      'REFUSED Not that',
      '1',
      'INVALID "4" is not an output mode: 1 is the terminal, 2 the printer, 3 both',
      '2',
      'OK',
    ]);
    expect(paper).toBe('1/one: 0\n2/no: REFUSED Not that\n3/three: 1\n: OK\n1 one\n3 three\n4 four\n');
  });

  it('keeps to the terminal where there is no printer', async () => {
    expect(await answers(await notes(), '@@2:@5-1:a')).toEqual(['INVALID This terminal has no printer', 'a//']);
  });
});

describe('arrival', () => {
  it('answers at the colon, and holds back a message that has not ended', async () => {
    const session = new TerminalSession(await notes());
    expect(transcript(await fed(session, '@5-1\none:tw'))).toBe('@5-1\none: one//\n');
    expect(transcript(await fed(session, 'o\r'))).toBe('two: two//\n');
    expect(await fed(session, '\n')).toEqual([]);
  });

  it('commits what arrives together in groups, and hands over each before the next can fail', async () => {
    const library = await notes();
    const commit = vi.spyOn(library.store, 'commit');
    const batches = new TerminalSession(library).feed(`@Notes.add\n${'""/x\n'.repeat(2500)}`);
    expect((await batches.next()).value).toHaveLength(1000);
    expect(commit).toHaveBeenCalledTimes(1);
    commit.mockRejectedValueOnce(new Error('the disk is full'));
    await expect(batches.next()).rejects.toThrow('the disk is full');
    expect(await rowsOf(library, 'All')).toHaveLength(999);
  });

  it('gives the same answers wherever the text is cut', async () => {
    const library = await notes();
    const bit = fc.constantFrom(...'a"/:-* \r\n\x13é', '@5-1', '@5-2', '\r\n', '/1-23-6', '510', '""');
    await fc.assert(
      fc.asyncProperty(fc.array(bit, { maxLength: 40, size: 'max' }), async (bits) => {
        const text = `@5-1\n${bits.join('')}\n`;
        expect(await fed(new TerminalSession(library), ...text)).toEqual(await fed(new TerminalSession(library), text));
      }),
      { seed: 1968, numRuns: 400 },
    );
  });

  it('carries any text through double quotes', async () => {
    const library = await notes();
    const unit = fc.constantFrom(...'ab1"/:-*@? ');
    await fc.assert(
      fc.asyncProperty(fc.string({ unit, minLength: 1 }), async (words) => {
        fc.pre(words.trim() !== '');
        expect(await answers(library, `@5-1:"${words.replaceAll('"', '""')}"//R`)).toEqual([`${words.trim()}//R`]);
      }),
      { seed: 1968, numRuns: 400 },
    );
  });
});
