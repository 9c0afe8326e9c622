/** What editor services rely on: references, the concrete tree, fixes, and what may come next. */
import { AstUtils, GrammarAST, type Reference } from 'langium';
import { describe, expect, test } from 'vitest';
import * as ast from '../../../language/generated/ast.js';
import { Revision } from '../../../language/lsp/revision.js';
import { occurrenceAt, occurrencesOf } from '../../../language/lsp/occurrences.js';
import { carrelServices } from '../../../language/module.js';
import { desk, everything, tablesOf, withFields, withSteps } from '../definitions.js';

const services = carrelServices();

test('every name is a reference that resolves, and the concrete tree holds every character', () => {
  const { root, leaves } = Revision.of(everything);
  const references = AstUtils.streamAst(root).flatMap(AstUtils.streamReferences).toArray();
  expect(references.length).toBeGreaterThan(100);
  expect(references.filter(({ reference }) => !(reference as Reference).ref)).toEqual([]);
  expect(
    leaves
      .map(({ text }) => text)
      .join('')
      .replace(/\s/g, ''),
  ).toBe(everything.replace(/\s/g, ''));
  for (const node of AstUtils.streamAst(root)) expect(node.$cstNode!.astNode).toBe(node);
});

test('references are found inside strings, and from them', () => {
  const revision = Revision.of(desk);
  const offset = desk.indexOf('fines}"');
  const { target } = occurrenceAt(revision, revision.rangeOf(offset, offset).start)!;
  const uses = occurrencesOf(revision, new Set([target]));
  expect(uses[0].target).toMatchObject({ $type: 'Field', name: 'fines', number: 11 });
  expect(uses.map(({ leaf }) => leaf.offset)).toEqual([...desk.matchAll(/fines/g)].map(({ index }) => index));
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
    withSteps('require id == 1 else refuse "No"'),
    withSteps('').replace('@17', '@14'),
  ])('case %#', async (text) => {
    const revision = Revision.of(text);
    const { problems } = await revision.analysis();
    expect(problems).toHaveLength(1);
    const { range, text: replacement } = problems[0].fix!;
    const [start, end] = [range.start, range.end].map((place) => revision.offsetAt(place));
    await tablesOf(text.slice(0, start) + replacement + text.slice(end));
  });
});

describe('a half-typed definition', () => {
  test('keeps the fields and steps after the mistake', () => {
    const text = desk.replace('#12 isbn        : text(13)', '#12 isbn (').replace('timesBooked + 1 }', ' }');
    const nodes = AstUtils.streamAst(Revision.of(text).root).toArray();
    expect(nodes.filter(ast.isField)).toHaveLength(20);
    expect(nodes.find(ast.isReserve)!.header).toMatchObject({ target: { ref: { name: 'item' } } });
  });

  test("gives Langium's services its mistakes, each at its token", () => {
    const { parserErrors } = Revision.of(withFields('#10 a date')).parsed;
    expect(parserErrors).toMatchObject([{ message: "Expected ':' here, not 'date'.", token: { image: 'date' } }]);
  });

  test('says what may come next, and in which node', () => {
    const text = desk.slice(0, desk.indexOf('name} owes'));
    const root = Revision.of(text).parsed;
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

  test('knows the variables at a place where a value is still to be typed', () => {
    const text = desk.slice(0, desk.indexOf('borrower.fines < 10'));
    const [{ node }] = Revision.of(text).parsed.continuations;
    const container = { $type: 'Name', $container: node };
    const reference = { $refText: '', ref: undefined };
    const scope = services.references.ScopeProvider.getScope({ container, property: 'target', reference });
    const names = scope.getAllElements().map(({ name }) => name);
    expect(names.toArray()).toEqual(['item', 'borrower', 'id', 'member', 'wanted', 'alternate', 'now', 'who']);
  });
});
