import { numberAfter } from '../records/counters.js';
import type { Field } from '../records/field.js';
import { misfit } from '../values/fit.js';
import type { Row } from '../values/value.js';

/** Gives `auto` numbers to the rows of a stream that lack them, while other rows bring their own. */
export class Numbering {
  private firstGiven = Infinity;
  private highestBrought: number;
  /** A row has brought a number that may have been given out already. Start again from `floor`. */
  collided = false;

  constructor(
    readonly field: Field,
    /** The highest number so far. */
    public last: number,
  ) {
    this.highestBrought = last;
  }

  get floor(): number {
    return this.highestBrought;
  }

  /** Gives the reason, if the field has no number left. */
  number(row: Row): string | undefined {
    const brought = row[this.field.slot] as number | undefined;
    if (brought !== undefined) {
      this.collided ||= brought >= this.firstGiven;
      this.highestBrought = Math.max(this.highestBrought, brought);
      this.last = Math.max(this.last, brought);
      return undefined;
    }
    row[this.field.slot] = this.last = numberAfter(this.field, this.last);
    this.firstGiven = Math.min(this.firstGiven, this.last);
    return misfit(this.field.descriptor, this.last);
  }
}
