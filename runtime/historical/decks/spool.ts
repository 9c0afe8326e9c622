import type { Input } from '../../exchange/input.js';
import type { Scratch, ScratchFile } from '../../sorting/scratch.js';

const encoder = new TextEncoder();

/** Text that lasts no longer than its job. */
export class JobSpool {
  private file?: ScratchFile;
  private readonly blocks: { readonly position: number; readonly length: number }[] = [];

  constructor(private readonly scratch: Scratch) {}

  append(part: string | Uint8Array): void {
    const block = typeof part === 'string' ? encoder.encode(part) : part;
    if (block.length === 0) return;
    this.file ??= this.scratch.create();
    this.blocks.push({ position: this.file.append(block), length: block.length });
  }

  async *chunks(): ReturnType<Input['chunks']> {
    for (const { position, length } of this.blocks) {
      const block = new Uint8Array(length);
      this.file?.read(position, block);
      yield block;
    }
  }

  close(): void {
    this.file?.close();
  }
}
