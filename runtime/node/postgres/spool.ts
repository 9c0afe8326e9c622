/** Keeps the parts of a load in a temporary file until they may be sent. */
import type { ScratchFile } from '../../sorting/scratch.js';
import { nodeScratch } from '../scratch.js';
import type { Statement } from './database.js';

export class Spool {
  private file: ScratchFile | undefined;
  private readonly parts: { position: number; length: number }[] = [];

  add(statements: readonly Statement[]): void {
    const bytes = Buffer.from(JSON.stringify(statements));
    this.file ??= nodeScratch().create();
    this.parts.push({ position: this.file.append(bytes), length: bytes.length });
  }

  *[Symbol.iterator](): Generator<Statement[]> {
    for (const { position, length } of this.parts) {
      const bytes = Buffer.allocUnsafe(length);
      this.file?.read(position, bytes);
      yield JSON.parse(bytes.toString()) as Statement[];
    }
  }

  close(): void {
    this.file?.close();
  }
}
