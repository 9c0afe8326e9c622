import fc from 'fast-check';
import type * as lsp from 'vscode-languageserver';
import { describe, expect, test } from 'vitest';
import { legend } from '../../../language/lsp/semantic-token-provider.js';
import { desk, everything, withCalendar, withFields, withSteps } from '../definitions.js';
import { Editor } from './editor.js';

const editor = new Editor();

describe('diagnostics', () => {
  test('come and go as the text changes', async () => {
    const tab = editor.open(desk);
    expect(await tab.diagnostics).toEqual([]);
    expect(await tab.replace('borrower.name}', 'borrower.nmae}')).toMatchObject([
      { code: 'unknown-field', severity: 1, range: { start: { line: 79, character: 53 } } },
    ]);
    expect(await tab.replace('nmae', 'name')).toEqual([]);
  });

  test('follow a calendar file beside the definition', async () => {
    const text = withCalendar('open Mon closed "days.ics"');
    expect(await editor.open(text).diagnostics).toHaveLength(1);
    const ics = 'BEGIN:VCALENDAR\nBEGIN:VEVENT\nDTSTART;VALUE=DATE:20270104\nEND:VEVENT\nEND:VCALENDAR\n';
    const reading = new Editor({ readFile: () => ics });
    const tab = reading.open(text);
    expect(await tab.diagnostics).toEqual([]);
    const source = await reading.connection.sendRequest('carrel/source', { textDocument: { uri: tab.document.uri } });
    expect(source).toEqual({ text, neighbours: { 'days.ics': ics } });
  });

  test('of syntax come with the others, each once', async () => {
    const tab = editor.open(desk.replace('lead 1 day', 'lead day').replace('limit 20', 'limit title'));
    expect(await tab.diagnostics).toMatchObject([
      { code: 'unexpected', source: 'carrel', data: { code: 'parsing-error' } },
      { code: 'wrong-type', source: 'carrel' },
    ]);
  });

  test('are cleared when the definition is closed', async () => {
    const tab = editor.open('system', 'carrel', 'untitled:Untitled-1');
    expect(await tab.diagnostics).toHaveLength(1);
    const cleared = editor.nextDiagnostics(tab.document.uri);
    await tab.close();
    expect(await cleared).toEqual([]);
    expect(await editor.open(desk).diagnostics).toEqual([]);
  });

  test('follow a change to a calendar file', async () => {
    const files = new Map<string, string>();
    const watching = new Editor({ readFile: (_, path) => files.get(path) });
    const tab = watching.open(withCalendar('open Mon closed "days.ics"'));
    expect(await tab.diagnostics).toHaveLength(1);
    files.set('days.ics', 'BEGIN:VCALENDAR\nBEGIN:VEVENT\nDTSTART;VALUE=DATE:20270104\nEND:VEVENT\nEND:VCALENDAR\n');
    const rechecked = watching.nextDiagnostics(tab.document.uri);
    const changes = [{ uri: 'file:///desk/days.ics', type: 1 }];
    await watching.connection.sendNotification('workspace/didChangeWatchedFiles', { changes });
    expect(await rechecked).toEqual([]);
  });

  test('a document in another language is left alone', async () => {
    expect(await editor.open('‸', 'json', 'file:///a.json').ask('completion')).toBeNull();
  });
});

describe('hover', () => {
  const hover = async (text: string) =>
    ((await editor.open(text).ask<lsp.Hover>('hover'))?.contents as lsp.MarkupContent)?.value;

  test("gives a field's comment and meaning, and only then its number, bits and flags", async () => {
    // Before it lie id (20 bits), year (13), copies (4) and condition (2). Six digits take 20 bits.
    expect((await hover(desk.replace('item.timesBooked', 'item.times‸Booked'))).split('\n\n')).toEqual([
      '```carrel\n#16 timesBooked : number(6) default 0\n```',
      'Bookings ever made, cancelled ones included.',
      'Holds a whole number of up to 6 digits. It may be left out.',
      'Field 16 of **Items**: header data. Bits 39-58 (20 wide).',
      'Flags in the tables: `IOPTNL`.',
    ]);
  });

  test.each([
    [desk.replace('{item.title}', '{item.ti‸tle}'), 'Of variable length'],
    [withSteps('output { item.‸title }'), '```\n\nHolds text of up to 20 characters.\n\nField 10'],
    [desk.replace('on wanted', 'on ‸wanted'), 'It is not stored'],
    [desk.replace('{borrower.name}', '{‸borrower.name}'), 'Holds a record of Members'],
    [withSteps('let ‸due = wanted + 7'), 'Holds a date'],
    [desk.replace('default "G"', 'default "‸G"'), '**G** good'],
    [desk.replace('decoded(condition', 'decoded(‸condition'), '- **W** worn'],
    [desk.replace('decoded(', '‸decoded('), 'is its meaning'],
    [desk.replace('2027-01-18', '2027-‸01-18'), '18 January 2027'],
    [desk.replace('turnaround', 'turn‸around'), 'before a copy can ship again'],
    [desk.replace('references', '‸references'), 'must exist'],
    [desk.replace('#16 times', '#16 ‸times').replace('lead 1 day', 'lead'), 'Field 16 of **Items**: header data.'],
    [withFields('/** ![x](y) `a<b` */ #10 ‸a : date'), '\\!\\[x\\]\\(y\\) `a<b`'],
    [withFields('#10 a : code { A "<b>[x](y)" } default "‸A"'), '\\<b\\>\\[x\\]\\(y\\)'],
  ])('case %#', async (text, words) => expect(await hover(text)).toContain(words));
});

test.each([
  [withSteps('let x = find Items.Loan[id, ‸'), 'Items.Loan[id: number(6), ref: number(9)]', 1],
  [withSteps('let x = find item.Loan[‸]'), 'item.Loan[ref: number(9)]', 0],
  [withSteps('do S(left("a", 1), ‸)', 'steps S(a: text, b: Items) {}'), 'S(a: text, b: Items)', 1],
  [withSteps('let x = join(item.authors, ‸)'), 'join(list, ", ")', 1],
])('signature help, case %#', async (text, label, activeParameter) => {
  expect(await editor.open(text).ask('signatureHelp')).toMatchObject({ signatures: [{ label }], activeParameter });
});

test('the outline has every declaration, and a file its parts', async () => {
  const symbols = await editor.open(desk).ask<lsp.DocumentSymbol[]>('documentSymbol');
  const names = (list: lsp.DocumentSymbol[] = []) => list.map(({ name }) => name).join(' ');
  expect(names(symbols)).toBe(
    'Desk Condition Van Members Items AddMember AddItem SetCopies Book Cancel Bookings Search Catalogue',
  );
  expect(names(symbols[4].children)).toBe('header Loan io ByTitle ByAuthor');
  expect(symbols[3].children![0].children![0]).toMatchObject({ name: 'member', detail: 'key #1 number(6)' });
  expect(symbols[8].detail).toBe('@17-73 on Items');
});

test('blocks and runs of comments fold, even where there is a mistake', async () => {
  const text = ['// a', '// b', 'system S', 'file F #1 {', 'header {', 'key ?', '}', '}'].join('\n');
  expect(await editor.open(text).ask('foldingRange')).toEqual([
    { startLine: 0, endLine: 1, kind: 'comment' },
    { startLine: 3, endLine: 6 },
    { startLine: 4, endLine: 5 },
  ]);
});

test('a word is coloured by what it is, whatever its spelling', async () => {
  const text = 'system S file F #1 { header { key #1 line : date } } report R of F { line "{year(line)}" }';
  const { data } = await editor.open(text).ask<lsp.SemanticTokens>('semanticTokens/full');
  const words = [];
  for (let at = 0, column = 0; at < data.length; at += 5) {
    column += data[at + 1];
    words.push(`${text.slice(column, column + data[at + 2])}:${legend.tokenTypes[data[at + 3]]}`);
  }
  expect(words.join(' ')).toBe(
    'system:keyword S:namespace file:keyword F:class header:keyword key:keyword line:property date:type ' +
      'report:keyword R:function of:keyword F:class line:keyword year:function line:property',
  );
});

test('formatting gives edits, and none where there is a syntax mistake', async () => {
  const tab = editor.open(desk.replace(/^ +/gm, '').replaceAll(/ +:/g, ':'));
  expect(tab.after(await tab.ask<lsp.TextEdit[]>('formatting'))).toBe(desk);
  expect(await editor.open('system   S file').ask('formatting')).toEqual([]);
});

test('a selection is formatted without the other lines', async () => {
  const tab = editor.open('system   S\n\ntype   A = date\n\ntype   B = date\n');
  const range = { start: { line: 2, character: 0 }, end: { line: 2, character: 15 } };
  expect(tab.after(await tab.ask<lsp.TextEdit[]>('rangeFormatting', { range }))).toBe(
    'system   S\n\ntype A = date\n\ntype   B = date\n',
  );
});

test('every request is answered in a half-typed file', async () => {
  const cut = fc.record({ at: fc.nat(everything.length), lost: fc.oneof(fc.nat(40), fc.constant(Infinity)) });
  const atCursor = ['completion', 'hover', 'signatureHelp', 'definition', 'documentHighlight'];
  const whole = ['documentSymbol', 'foldingRange', 'semanticTokens/full', 'formatting', 'codeLens'];
  const answers = async ({ at, lost }: { at: number; lost: number }) => {
    const tab = editor.open(`${everything.slice(0, at)}‸${everything.slice(at + lost)}`);
    await Promise.all([tab.diagnostics, ...[...atCursor, ...whole].map((method) => tab.ask(method))]);
    // A refusal is an answer. A failure of the server's own has another code.
    await tab.ask('rename', { newName: 'fresh' }).catch((error) => expect(error).toMatchObject({ code: -32803 }));
    await tab.close();
  };
  await fc.assert(fc.asyncProperty(cut, answers), {
    seed: 1968,
    numRuns: 120,
    endOnFailure: true,
  });
  expect(editor.logged).toEqual([]);
}, 120_000);

test('a request that is overtaken by the closing of its document gets an empty answer', async () => {
  const tab = editor.open(desk);
  await tab.diagnostics;
  const answers = Promise.all([tab.close(), tab.ask('foldingRange'), tab.ask('semanticTokens/full')]);
  expect(await answers).toMatchObject([undefined, [], { data: [] }]);
});
