/** How long the language server takes over an edit to the film network's definition, and to longer ones like it. */
import { readFileSync } from 'node:fs';
import { PassThrough } from 'node:stream';
import * as lsp from 'vscode-languageserver/node.js';
import * as ast from '../language/generated/ast.js';
import { Revision } from '../language/lsp/revision.js';
import { occurrencesIn } from '../language/lsp/occurrences.js';
import { startCarrelServer } from '../language/lsp/server.js';
import { atMost, check, median, type Figure } from './figures.js';

const warmUps = 5;
const edits = 21;

/** The definition with its declarations written out `times` times, each time under new names and numbers. */
function enlarged(text: string, times: number): string {
  const revision = Revision.of(text);
  // The customer message and the scenarios cannot come twice, and the fields have room for few more calendars.
  const copied = revision.root.declarations.filter(
    (one) => !ast.isCustomer(one) && !ast.isCalendar(one) && !ast.isScenario(one),
  );
  const renamed = new Set(
    occurrencesIn(revision).flatMap(({ leaf, target }) => (copied.some((one) => one === target) ? [leaf] : [])),
  );
  const copyOf = (declaration: ast.Declaration, copy: number): string => {
    const { offset, end } = declaration.$cstNode!;
    const leaves = revision.leaves.filter((leaf) => leaf.offset >= offset && leaf.end <= end);
    const words = leaves.map((leaf, at) => {
      const isNumber = leaf.astNode === declaration && ['#', '@'].includes(leaves[at - 1]?.text);
      const word = isNumber ? Number(leaf.text) + 20 * copy : leaf.text + (renamed.has(leaf) ? `_${copy}` : '');
      return text.slice(leaves[at - 1]?.end ?? offset, leaf.offset) + word;
    });
    return words.join('');
  };
  const copies = Array.from({ length: times - 1 }, (_, at) => copied.map((one) => copyOf(one, at + 1)));
  return [text, ...copies.flat()].join('\n\n');
}

/** Types a letter into a name and takes it out again, over and over. Gives the median milliseconds. */
async function session(text: string): Promise<{ recheck: number; completion: number }> {
  const up = new PassThrough();
  const down = new PassThrough();
  startCarrelServer(lsp.createConnection(new lsp.StreamMessageReader(up), new lsp.StreamMessageWriter(down)));
  const editor = lsp.createProtocolConnection(down, up);
  const published = (): Promise<lsp.PublishDiagnosticsParams> =>
    new Promise((resolve) => editor.onNotification(lsp.PublishDiagnosticsNotification.type, resolve));
  editor.listen();
  await editor.sendRequest(lsp.InitializeRequest.type, { processId: null, rootUri: null, capabilities: {} });

  const uri = 'untitled:film-network.carrel';
  const opened = published();
  await editor.sendNotification('textDocument/didOpen', {
    textDocument: { uri, languageId: 'carrel', version: 0, text },
  });
  check((await opened).diagnostics.length === 0, 'the definition to be sound');

  const offset = text.lastIndexOf('library.name') + 'library.'.length;
  const { start, end } = Revision.of(text).rangeOf(offset, offset + 1);
  const times = { recheck: [] as number[], completion: [] as number[] };
  for (let version = 1; version <= warmUps + edits; version++) {
    const breaks = version % 2 === 1;
    const change = { range: { start, end: breaks ? start : end }, text: breaks ? 'x' : '' };
    const checked = published();
    const began = performance.now();
    await editor.sendNotification('textDocument/didChange', {
      textDocument: { uri, version },
      contentChanges: [change],
    });
    check((await checked).diagnostics.length === Number(breaks), 'one diagnostic, and only while the name is misspelt');
    const asked = performance.now();
    const { items } = await editor.sendRequest<lsp.CompletionList>('textDocument/completion', {
      textDocument: { uri },
      position: start,
    });
    check(
      items.some(({ label }) => label === 'name'),
      "the record's fields to be offered",
    );
    times.recheck.push(asked - began);
    times.completion.push(performance.now() - asked);
  }
  editor.dispose();
  return { recheck: median(times.recheck.slice(warmUps)), completion: median(times.completion.slice(warmUps)) };
}

export async function measure(): Promise<Figure[]> {
  const text = readFileSync('examples/film-network/film-network.carrel', 'utf8');
  const once = await session(text);
  const figures = [
    atMost(
      "Editing: the film network's definition re-checked",
      once.recheck,
      100,
      ' ms',
      ` (${text.split('\n').length} lines)`,
    ),
    atMost('Editing: a completion in it', once.completion, 100, ' ms'),
  ];
  for (const times of [3, 10]) {
    const { recheck } = await session(enlarged(text, times));
    // The margin is for the garbage collector, whose work grows with the tree that is alive.
    const detail = ` (${recheck.toFixed(0)} ms)`;
    figures.push(
      atMost(`Editing: ${times} times the size takes`, recheck / once.recheck, 1.5 * times, ' times as long', detail),
    );
  }
  return figures;
}
