/** What an editor needs to show a definition at work: lenses that offer it, and the files that it is made of. */
import { AstUtils } from 'langium';
import type { CodeLens } from 'vscode-languageserver';
import * as ast from '../generated/ast.js';
import type { Draft } from './draft.js';
import type { PreviewSource, Subject } from './preview-messages.js';

/** Each names a command of the editor's, which is given the definition's address and the subject's name. */
export function lensesOf({ root }: Draft, uri: string): CodeLens[] {
  return [root.system ?? [], root.declarations].flat().flatMap((node) => {
    const name = 'name' in node ? node.name : undefined;
    const { start } = node.$cstNode!.range;
    const lens = (title: string, command: Subject['command']): CodeLens[] =>
      name ? [{ range: { start, end: start }, command: { title, command, arguments: [uri, name] } }] : [];
    if (ast.isSystem(node)) return lens('Show tables', 'carrel.showTables');
    if (ast.isFile(node)) return lens('Browse records', 'carrel.browseRecords');
    if (ast.isTransaction(node)) return lens('Try it', 'carrel.tryTransaction');
    return ast.isReport(node) ? lens('Preview', 'carrel.previewReport') : [];
  });
}

export async function previewSourceOf({ root, text, readFile }: Draft): Promise<PreviewSource> {
  const paths = AstUtils.streamAst(root)
    .filter(ast.isCalendarFile)
    .map(({ path }) => path)
    .toSet();
  const files = await Promise.all([...paths].map(async (path) => [path.replace(/^\.\//, ''), await readFile(path)]));
  return { text, neighbours: Object.fromEntries(files.filter(([, content]) => content !== undefined)) };
}
