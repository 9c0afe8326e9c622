/** The files that a definition is made of, which the preview compiles for itself. */
import { AstUtils } from 'langium';
import * as ast from '../generated/ast.js';
import type { PreviewSource } from './preview-messages.js';
import type { Revision } from './revision.js';

export async function previewSourceOf({ root, text, readFile }: Revision): Promise<PreviewSource> {
  const paths = AstUtils.streamAst(root)
    .filter(ast.isCalendarFile)
    .map(({ path }) => path)
    .toSet();
  const files = await Promise.all([...paths].map(async (path) => [path.replace(/^\.\//, ''), await readFile(path)]));
  return { text, neighbours: Object.fromEntries(files.filter(([, content]) => content !== undefined)) };
}
