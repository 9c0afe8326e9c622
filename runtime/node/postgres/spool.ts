/** Keeps the parts of a load in a temporary file until they may be sent. */
import type { ScratchFile } from '../../sorting/scratch.js';
import { nodeScratch } from '../scratch.js';
import type { SqlStatement } from './database.js';

export class WriteSpool {
  private file: ScratchFile | undefined;
  private readonly parts: { position: number; length: number }[] = [];

  add(statements: readonly SqlStatement[]): void {
    const bytes = Buffer.from(JSON.stringify(statements));
    this.file ??= nodeScratch().create();
    this.parts.push({ position: this.file.append(bytes), length: bytes.length });
  }

  *[Symbol.iterator](): Generator<SqlStatement[]> {
    for (const { position, length } of this.parts) {
      const bytes = Buffer.allocUnsafe(length);
      this.file?.read(position, bytes);
      yield JSON.parse(bytes.toString()) as SqlStatement[];
    }
  }

  close(): void {
    this.file?.close();
  }
}
