/** Room for the runs of a sort that does not fit its memory. */
export interface Scratch {
  create(): ScratchFile;
}

/** Holds blocks until it is closed, and leaves nothing behind. */
export interface ScratchFile {
  /** Keeps a copy of the block, and returns the position to read it by. */
  append(block: Uint8Array): number;
  /** Fills `into` with the block at a position. It is exactly that block's size. */
  read(position: number, into: Uint8Array): void;
  close(): void;
}

/** For browsers, which have no disk to offer. */
export const memoryScratch: Scratch = {
  create() {
    let blocks: Uint8Array[] = [];
    return {
      append: (block) => blocks.push(new Uint8Array(block)) - 1,
      read: (position, into) => into.set(blocks[position]),
      close: () => void (blocks = []),
    };
  },
};
