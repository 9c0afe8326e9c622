/** A data set that outlasts its job. It is replaced by renaming a complete, synced draft over it. */
import { chunkBytes, type Input } from '../../exchange/input.js';
import type { ReadOptions } from '../../exchange/options.js';
import { TextInput } from '../../exchange/text/decode.js';
import { deckFolder, placeOf, type Disk } from '../../storage/disk.js';
import { DeckError } from './completion.js';
import { DataSet, type DataSetParts } from './data-set.js';
import type { KeptDataSetCard } from './job-cards.js';

/** How to read a file that is not in UTF-8, and who hears of a guess. */
export type Decoding = Pick<ReadOptions, 'encoding' | 'note'>;

const draftName = 'draft';
const encoder = new TextEncoder();

/** A file in the data folder or, with `volume`, in a folder inside it. Writing needs the lock to be held. */
export class KeptSet extends DataSet {
  private readonly home: Disk;

  constructor(
    name: string,
    readonly kept: KeptDataSetCard,
    private readonly disk: Disk,
    private readonly decoding: Decoding,
    private readonly volume?: string,
  ) {
    super(name);
    this.home = volume ? disk.folder(volume) : disk;
  }

  override get identity(): string {
    return placeOf(this.home, this.kept.dataSet);
  }

  override place(card: number): string {
    return `${this.identity}, card ${card}`;
  }

  get exists(): boolean {
    const file = this.home.open(this.kept.dataSet);
    file?.close();
    return file !== undefined;
  }

  /** Jobs write UTF-8, so `encoding` must not apply to what they have written. */
  override text(): TextInput {
    const { encoding, note } = this.decoding;
    return new TextInput(this.read(), {
      encoding: encoding === undefined || this.isUtf8() ? undefined : encoding,
      note: (message) => note?.(`${this.identity}: ${message}`),
    });
  }

  read(): Input {
    const chunks = this.chunks.bind(this);
    if (this.exists) {
      return {
        name: this.identity,
        async *chunks(): AsyncIterable<Uint8Array> {
          yield* chunks();
        },
      };
    }
    throw new DeckError(`${this.name} is ${this.identity}, and there is no such file`);
  }

  async write(parts: DataSetParts): Promise<void> {
    const { dataSet, status } = this.kept;
    if (status === 'SHR') throw new DeckError(`${this.name} has DISP=SHR, so it can only be read. Make it DISP=OLD`);
    const drafts = this.disk.folder(deckFolder);
    const draft = await drafts.create(draftName);
    try {
      for await (const part of status === 'MOD' ? this.followedBy(parts) : parts) {
        await draft.append(typeof part === 'string' ? encoder.encode(part) : part);
      }
      await draft.sync();
      draft.close();
      await this.home.make();
      await this.disk.rename(`${deckFolder}/${draftName}`, this.volume ? `${this.volume}/${dataSet}` : dataSet);
      await this.home.sync();
    } finally {
      draft.close();
      await drafts.remove(draftName);
    }
  }

  async remove(): Promise<void> {
    // A folder of that name is no data set, and fails to be read.
    for (const chunk of this.chunks()) if (chunk.length > 0) break;
    await this.home.remove(this.kept.dataSet);
  }

  /** What is there is written again in UTF-8, as the rest will be. */
  private async *followedBy(parts: DataSetParts): AsyncIterable<string | Uint8Array> {
    if (this.exists) yield* this.text().wholeLines();
    yield* parts;
  }

  private isUtf8(): boolean {
    const decoder = new TextDecoder();
    for (const chunk of this.chunks()) if (decoder.decode(chunk, { stream: true }).includes('\ufffd')) return false;
    return true;
  }

  private *chunks(): Iterable<Uint8Array> {
    const file = this.home.open(this.kept.dataSet);
    try {
      for (let at = 0; file; at += chunkBytes) {
        const chunk = file.read(at, chunkBytes);
        if (chunk.length === 0) return;
        yield chunk;
      }
    } finally {
      file?.close();
    }
  }
}
