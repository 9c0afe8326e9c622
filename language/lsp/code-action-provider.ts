/** Quick fixes. One is offered anywhere on its problem's line, since that is where the light bulb stands. */
import type { LangiumDocument } from 'langium';
import type { CodeActionProvider } from 'langium/lsp';
import {
  CodeActionKind,
  type CodeAction,
  type CodeActionParams,
  type Position,
  type TextEdit,
} from 'vscode-languageserver';
import type { Problem } from '../diagnostics/problem.js';
import { declaringFixes } from './declaring-fixes.js';
import { diagnosticOf } from './document-validator.js';
import type { Revisions } from './revisions.js';

export class CarrelCodeActionProvider implements CodeActionProvider {
  constructor(private readonly revisions: Revisions) {}

  async getCodeActions(document: LangiumDocument, { textDocument, range }: CodeActionParams): Promise<CodeAction[]> {
    const revision = this.revisions.of(document);
    const { problems } = await revision.analysis();
    const onTheseLines = problems
      .filter((one) => one.range.start.line <= range.end.line && range.start.line <= one.range.end.line)
      .sort((a, b) => Number(touches(b, range.start)) - Number(touches(a, range.start)));
    const action = (title: string, mended: Problem[], edits: TextEdit[]): CodeAction => ({
      title,
      kind: CodeActionKind.QuickFix,
      diagnostics: mended.map(diagnosticOf),
      edit: { changes: { [textDocument.uri]: edits } },
    });

    const actions: CodeAction[] = [];
    for (const problem of onTheseLines) {
      if (problem.fix) actions.push({ ...action(problem.fix.title, [problem], editsOf(problem)), isPreferred: true });
      for (const { title, edits } of declaringFixes(revision, problem)) actions.push(action(title, [problem], edits));
    }
    const unnumbered = problems.filter(({ code, fix }) => code === 'missing-field-number' && fix);
    if (unnumbered.length > 1 && unnumbered.some((one) => onTheseLines.includes(one))) {
      actions.push(action(`Number all ${unnumbered.length} fields`, unnumbered, unnumbered.flatMap(editsOf)));
    }
    return actions;
  }
}

function editsOf({ fix }: Problem): TextEdit[] {
  return fix ? [{ range: fix.range, newText: fix.text }] : [];
}

function touches({ range }: Problem, cursor: Position): boolean {
  return !isBefore(cursor, range.start) && !isBefore(range.end, cursor);
}

function isBefore(a: Position, b: Position): boolean {
  return a.line < b.line || (a.line === b.line && a.character < b.character);
}
