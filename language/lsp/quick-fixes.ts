/** The edits that the checker worked out for its problems. */
import { CodeActionKind, type CodeAction, type Position, type Range } from 'vscode-languageserver';
import type { Problem } from '../diagnostics/problem.js';
import { diagnosticOf } from './diagnostics.js';
import type { Draft } from './draft.js';

const isNumbering = ({ code }: Problem): boolean => code === 'missing-field-number';

/** A fix is offered anywhere on its line, since that is where the light bulb stands. */
export async function quickFixes(draft: Draft, uri: string, { start, end }: Range): Promise<CodeAction[]> {
  const fixable = (await draft.analysis()).problems.filter(({ fix }) => fix);
  const distance = ({ range }: Problem): number => (isBefore(start, range.start) || isBefore(range.end, start) ? 1 : 0);
  const here = fixable
    .filter(({ range }) => range.start.line <= end.line && start.line <= range.end.line)
    .sort((a, b) => distance(a) - distance(b));
  const action = (title: string, problems: Problem[]): CodeAction => ({
    title,
    kind: CodeActionKind.QuickFix,
    isPreferred: problems.length === 1,
    diagnostics: problems.map(diagnosticOf),
    edit: { changes: { [uri]: problems.map(({ fix }) => ({ range: fix!.range, newText: fix!.text })) } },
  });
  const actions = here.map((problem) => action(problem.fix!.title, [problem]));
  const unnumbered = fixable.filter(isNumbering);
  if (unnumbered.length > 1 && here.some(isNumbering))
    actions.push(action(`Number all ${unnumbered.length} fields`, unnumbered));
  return actions;
}

function isBefore(a: Position, b: Position): boolean {
  return (a.line - b.line || a.character - b.character) < 0;
}
