/** Records that no definition could take. A few do not stop a definition from being inferred from the rest. */
import { inputError } from '../exchange/format.js';
import type { Input } from '../exchange/input.js';
import type { ReadOptions } from '../exchange/options.js';
import { counted } from '../wording.js';

const mostNamed = 5;

export class BadRecords {
  count = 0;
  private readonly first: { readonly place: string; readonly reason: string }[] = [];

  constructor(
    private readonly input: Input,
    private readonly options: ReadOptions,
  ) {}

  add(place: string, reason: string): void {
    if (++this.count <= mostNamed) this.first.push({ place, reason });
  }

  /** Where most records are bad, the fault lies in how the whole input is read. */
  refuseIfMoreThan(soundRecords: number): void {
    if (this.count > soundRecords) throw inputError(this.input, this.first[0].place, this.first[0].reason);
  }

  tell(): void {
    for (const { place, reason } of this.first) this.options.note?.(`${place} is set aside: ${reason}`);
    if (this.count > mostNamed) this.options.note?.(`so are ${counted(this.count - mostNamed, 'other')}`);
  }
}
