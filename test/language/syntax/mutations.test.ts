import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { compileDefinition, formatDiagnostic } from '../../../language/compiler/compile.js';
import { Revision } from '../../../language/lsp/revision.js';
import { occurrencesIn } from '../../../language/lsp/occurrences.js';
import { toJsonForm } from '../../../runtime/tables/json-form.js';
import { checkedTables } from '../../../runtime/tables/read-tables.js';
import { desk, everything } from '../definitions.js';

const runs = Number(process.env.CARREL_MUTATIONS ?? 400);

/** Drops, repeats, swaps or replaces a few words and marks, or cuts the text short. */
function mutantsOf(text: string, mostEdits = 2): fc.Arbitrary<string> {
  const pieces = text.match(/\s+|[\p{L}\d]+|./gu)!;
  const places = [...pieces.keys()].filter((index) => pieces[index].trim());
  const words = places.filter((index) => /^\w/.test(pieces[index]));
  const anyOf = (some: number[]): fc.Arbitrary<number> =>
    fc.noBias(fc.nat(some.length - 1)).map((index) => some[index]);
  const edit = fc.oneof(
    fc.tuple(fc.constantFrom('drop', 'repeat', 'replace', 'replace', 'cut'), anyOf(places), anyOf(places)),
    // Changing a word for a word most often leaves the syntax sound, and so reaches the checker.
    { arbitrary: fc.tuple(fc.constant('replace'), anyOf(words), anyOf(words)), weight: 3 },
  );
  return fc.array(edit, { minLength: 1, maxLength: mostEdits }).map((edits) => {
    const mutant = [...pieces];
    for (const [kind, at, other] of edits) {
      if (kind === 'cut') mutant.fill('', at);
      else mutant[at] = kind === 'drop' ? '' : kind === 'repeat' ? `${pieces[at]} ${pieces[at]}` : pieces[other];
    }
    return mutant.join('');
  });
}

const mutants = fc.oneof(mutantsOf(desk), mutantsOf(everything));

test('a damaged definition gives tables or clear messages', async () => {
  const check = async (text: string): Promise<void> => {
    const { tables, diagnostics } = await compileDefinition(text);
    expect(tables === undefined).toBe(diagnostics.some(({ severity }) => severity === 'error'));
    // Nothing that was written may be dropped in silence.
    if (tables) expect(tables.transactions).toHaveLength(text.match(/^transaction/gm)?.length ?? 0);
    if (tables) await checkedTables(toJsonForm(tables), 'What was compiled');
    for (const diagnostic of diagnostics) {
      expect(diagnostic.line).toBeLessThanOrEqual(text.split('\n').length);
      expect(formatDiagnostic(diagnostic, text, 'f')).toMatch(/^f:[1-9]\d*:[1-9]\d*: (error|warning) [a-z-]+: \S/);
      expect(diagnostic.message).not.toMatch(/undefined|NaN|\[object|token|TEMPLATE|\bID\b/);
    }
  };
  await fc.assert(fc.asyncProperty(mutants, check), { seed: 1968, numRuns: runs, endOnFailure: true });
});

test('a syntax mistake causes no false message elsewhere', async () => {
  const check = async (text: string): Promise<void> => {
    const revision = Revision.of(text);
    const syntax = revision.parsed.problems;
    // What is cut off is missing indeed.
    if (syntax.length === 0 || text.length < desk.length - 50) return;
    expect((await revision.analysis()).problems).toEqual(syntax);
  };
  await fc.assert(fc.asyncProperty(mutantsOf(desk, 1), check), { seed: 1972, numRuns: runs, endOnFailure: true });
});

test('an editor can link whatever is left of a damaged definition', async () => {
  // Langium catches what a scope throws, and logs it.
  const logged = vi.spyOn(console, 'error');
  const check = async (text: string): Promise<void> => {
    const revision = Revision.of(text);
    occurrencesIn(revision);
    const { problems } = await revision.analysis();
    expect(logged).not.toHaveBeenCalled();
    const { diagnostics } = await compileDefinition(text);
    expect(problems.map(({ message }) => message)).toEqual(diagnostics.map(({ message }) => message));
  };
  await fc.assert(fc.asyncProperty(mutants, check), { seed: 1971, numRuns: runs / 4, endOnFailure: true });
});
