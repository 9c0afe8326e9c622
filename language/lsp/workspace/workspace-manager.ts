/**
 * Langium reads the whole workspace before it answers anything. A definition needs no other, so here the server is
 * ready at once, however large the folder. The workspace is read at the first search for a symbol.
 */
import { DefaultWorkspaceManager } from 'langium';

export class CarrelWorkspaceManager extends DefaultWorkspaceManager {
  override get ready(): Promise<void> {
    return Promise.resolve();
  }

  override initializeWorkspace(): Promise<void> {
    return Promise.resolve();
  }
}
