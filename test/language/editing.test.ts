/** What editor services rely on: references, the concrete tree, fixes, and what may come next. */
import { AstUtils, CstUtils, GrammarAST, URI, type LangiumDocument } from 'langium';
import { describe, expect, test } from 'vitest';
import type { Fix } from '../../language/diagnostics/problem.js';
import * as ast from '../../language/generated/ast.js';
import { createCarrelServices } from '../../language/module.js';
import type { CarrelParseResult } from '../../language/syntax/parser.js';
import { desk, everything, tablesOf, withFields, withSteps } from './definitions.js';

const services = createCarrelServices();
let opened = 0;

async function open(text: string): Promise<LangiumDocument> {
  const { DocumentBuilder, LangiumDocumentFactory, LangiumDocuments } = services.shared.workspace;
  const document = LangiumDocumentFactory.fromString(text, URI.file(`/${opened++}.carrel`));
  LangiumDocuments.addDocument(document);
  await DocumentBuilder.build([document], { validation: true });
  return document;
}

test('every name is a reference that resolves, and the concrete tree holds every character', async () => {
  const document = await open(everything);
  expect(document.diagnostics).toEqual([]);
  expect(document.references.filter(({ error }) => error)).toEqual([]);
  const leaves = CstUtils.flattenCst(document.parseResult.value.$cstNode!).toArray();
  expect(
    leaves
      .map(({ text }) => text)
      .join('')
      .replace(/\s/g, ''),
  ).toBe(everything.replace(/\s/g, ''));
  for (const node of AstUtils.streamAst(document.parseResult.value)) expect(node.$cstNode!.astNode).toBe(node);
});

test('references are found inside strings, and from them', async () => {
  const root = (await open(desk)).parseResult.value;
  const { References } = services.references;
  const leaf = CstUtils.findLeafNodeAtOffset(root.$cstNode!, desk.indexOf('fines}"'))!;
  const [fines] = References.findDeclarations(leaf);
  expect(fines).toMatchObject({ $type: 'Field', name: 'fines', number: 11 });
  const uses = References.findReferences(fines, { includeDeclaration: true }).map(({ segment }) => segment.offset);
  expect(uses.toArray().sort((a, b) => a - b)).toEqual([...desk.matchAll(/fines/g)].map(({ index }) => index));
});

describe('a fix mends its problem', () => {
  test.each([
    withFields('#50 a : date'),
    withFields('#10 a : date #10 b : date'),
    withFields('a : date'),
    withFields('key a : date'),
    withFields('#10 a : date optinal'),
    withFields('#10 today : date'),
    withFields('#10 a : Condition default "new"'),
    'system S file F #1 { header { #1 k : date } }',
    withSteps('refuse "{item.titel}"'),
    withSteps('let m = find Members[member] delete m'),
    withSteps('require id > 0 delete item'),
    withSteps('require id > 0 refuse "No"'),
    withSteps('let m = find Members[member] refuse "No" delete m'),
    withSteps('reserve item { member } on wanted using Van'),
    withSteps('').replace('@17', '@14'),
  ])('case %#', async (text) => {
    const { diagnostics, textDocument } = await open(text);
    expect(diagnostics).toHaveLength(1);
    const { range, text: replacement } = (diagnostics![0].data as { fix: Fix }).fix;
    const [start, end] = [range.start, range.end].map((place) => textDocument.offsetAt(place));
    await tablesOf(text.slice(0, start) + replacement + text.slice(end));
  });
});

describe('a half-typed definition', () => {
  test('keeps the fields and steps after the mistake', async () => {
    const text = desk.replace('#12 isbn        : text(13)', '#12 isbn (').replace('timesBooked + 1 }', ' }');
    const nodes = AstUtils.streamAst((await open(text)).parseResult.value).toArray();
    expect(nodes.filter(ast.isField)).toHaveLength(20);
    expect(nodes.find(ast.isReserve)!.header).toMatchObject({ target: { ref: { name: 'item' } } });
  });

  test('says what may come next, and in which node', async () => {
    const text = desk.slice(0, desk.indexOf('name} owes'));
    const root = (await open(text)).parseResult as CarrelParseResult;
    const [{ element, node }] = root.continuations;
    expect(GrammarAST.isCrossReference(element)).toBe(true);
    const reference = { $refText: '', ref: undefined };
    const scope = services.references.ScopeProvider.getScope({ container: node, property: 'member', reference });
    expect(
      scope
        .getAllElements()
        .map(({ name }) => name)
        .toArray(),
    ).toEqual(['member', 'name', 'fines']);
  });

  test('knows the variables at a place where a value is still to be typed', async () => {
    const text = desk.slice(0, desk.indexOf('borrower.fines < 10'));
    const [{ node }] = ((await open(text)).parseResult as CarrelParseResult).continuations;
    const container = { $type: 'Name', $container: node };
    const reference = { $refText: '', ref: undefined };
    const scope = services.references.ScopeProvider.getScope({ container, property: 'target', reference });
    const names = scope.getAllElements().map(({ name }) => name);
    expect(names.toArray()).toEqual(['item', 'borrower', 'id', 'member', 'wanted', 'alternate']);
  });
});
