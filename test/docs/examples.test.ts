/**
 * Runs the manual's examples in memory, and compares the results that it shows. A code block's first line says what
 * the block is:
 *
 *   carrel               Declarations. A block that opens with `system` starts an example, with an empty store. The
 *                        page's later blocks add to that definition, which must compile with no error or warning.
 *                        Its scenarios must pass.
 *   carrel CODE          Declarations that are shown as a mistake. Added to the definition, they must give just the
 *                        diagnostic with that code. They are not kept.
 *   csv FILE             Records, which are imported into that file: `csv Books`, `csv Books.Loan`.
 *   terminal [LIBRARY]   What `carrel run` prints. The messages are sent, and the whole block must come back. A message
 *                        is a line that starts with `@` or `/`, or else what comes before a line's first colon.
 *   report NAME [P=V …]  The text of that report, with those parameters. A form feed is written as a line `(new page)`.
 *   values               Lines of `expression // result`, after any `let` steps that they need. The result is written
 *                        as in a JSON answer but without quotes, or is `absent`.
 *
 * The blocks of an example run in order on one store, and today is Monday 2027-01-04. Blocks of any other kind are not
 * run, so a fragment goes in a block with no name. The tutorial runs real commands instead, in installed.test.ts.
 */
import { describe, expect, test } from 'vitest';
import { compileDefinition, compileWithScenarios } from '../../language/compiler/compile.js';
import { bytesInput } from '../../runtime/exchange/input.js';
import { importInputs, kindOfInput } from '../../runtime/library/importing.js';
import type { OpenLibrary } from '../../runtime/library/open-library.js';
import { streamReport } from '../../runtime/library/reporting.js';
import { runScenario } from '../../runtime/scenarios/run-scenario.js';
import { libraryFrom, roll, rowsOf, tablesOf } from '../support/runtime.js';
import { pages } from './commands.js';
import { fencesOf, type Fence } from './fences.js';

const kinds = ['carrel', 'csv', 'terminal', 'report', 'values'];

function examplesOn(page: string): Fence[][] {
  const examples: Fence[][] = [];
  for (const block of fencesOf(page).filter(({ language }) => kinds.includes(language))) {
    if (block.language === 'carrel' && /^system /m.test(block.text)) examples.push([]);
    if (examples.length > 0) examples.at(-1)!.push(block);
    else if (block.language !== 'csv') throw new Error(`${page} has a ${block.language} block before any system`);
  }
  return examples;
}

async function diagnosticsOf(definition: string): Promise<string[]> {
  const { diagnostics } = await compileDefinition(definition);
  return diagnostics.map(({ code, message }) => `${code}: ${message}`);
}

function messagesIn(transcript: string): string {
  const messages = transcript.match(/^[@/].*|^(?! )(?:"[^"\n]*"|[^:"\n])*:/gm) ?? [];
  return messages.map((message) => `${message}\n`).join('');
}

async function reportText(library: OpenLibrary, request: string): Promise<string> {
  const [name, ...settings] = request.split(' ');
  const parameters = Object.fromEntries(settings.map((setting) => setting.split('=')));
  let text = '';
  for await (const part of streamReport(library, name, { format: 'text', with: parameters })) text += part;
  return text.replaceAll('\f', '(new page)\n');
}

function partsOfValues({ text }: Fence) {
  const shown = [...text.matchAll(/^(.*?) +\/\/ (.*)$/gm)].map(([, expression, result]) => ({ expression, result }));
  return { steps: text.replace(/^.* \/\/ .*$/gm, ''), shown };
}

/** A transaction for each `values` block, named after the block's place in the example. */
function transactionsForValues(blocks: Fence[]): string {
  const transactions = blocks.flatMap((block, place) => {
    if (block.language !== 'values') return [];
    const { steps, shown } = partsOfValues(block);
    const columns = shown.map(({ expression }, line) => `value${line} = (${expression})`);
    return [`transaction Values${place} @255-${place} on Values { ${steps} output { ${columns.join(', ')} } }`];
  });
  return ['file Values #255 { header { key #1 id : number(1) } }', ...transactions].join('\n');
}

async function checkValues(library: OpenLibrary, block: Fence, place: number): Promise<void> {
  const { shown } = partsOfValues(block);
  const [row] = await rowsOf(library, `Values${place}`);
  const actual = shown.map(({ expression }, line) => `${expression} // ${row[`value${line}`] ?? 'absent'}`);
  expect.soft(actual).toEqual(shown.map(({ expression, result }) => `${expression} // ${result}`));
}

async function checkExample(blocks: Fence[]): Promise<void> {
  const declarations = blocks.filter(({ language, argument }) => language === 'carrel' && argument === '');
  const definition = declarations.map(({ text }) => text).join('\n');
  const { tables, scenarios, diagnostics } = await compileWithScenarios(definition);
  expect(diagnostics).toEqual([]);
  for (const scenario of scenarios) expect.soft(await runScenario(tables!, scenario), scenario.title).toEqual([]);

  const library = await libraryFrom(await tablesOf(definition + transactionsForValues(blocks)), '2027-01-04');
  for (const [place, block] of blocks.entries()) {
    const { language, argument, text } = block;
    if (language === 'carrel' && argument !== '') {
      expect.soft(await diagnosticsOf(definition + text)).toEqual([expect.stringMatching(`^${argument}: `)]);
    } else if (language === 'csv') {
      const name = `${argument}.csv`;
      await importInputs(library, [{ kind: kindOfInput(library.schema, name)!, input: bytesInput(name, text) }]);
    } else if (language === 'terminal') {
      const settings = argument === '' ? {} : { library: Number(argument) };
      expect.soft(await roll(library, messagesIn(text), settings)).toBe(text);
    } else if (language === 'report') {
      expect.soft(await reportText(library, argument)).toBe(text);
    } else if (language === 'values') {
      await checkValues(library, block, place);
    }
  }
}

const pagesWithExamples = pages.filter((page) => page !== 'docs/tutorial.md' && examplesOn(page).length > 0);

describe.each(pagesWithExamples)('%s', (page) => {
  const examples = examplesOn(page).map((blocks) => ({ name: /^system \S+/m.exec(blocks[0].text)![0], blocks }));
  test.each(examples)('$name gives the results shown', ({ blocks }) => checkExample(blocks));
});
