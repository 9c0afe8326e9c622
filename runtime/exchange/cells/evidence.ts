/** What the values in a column show of how its doubtful ones are meant: 13/02/2024 settles 01/02/2024. */
import { dateOrders, type DateOrder, type DecimalMark } from '../options.js';
import { ordersOf, type SpeltDate } from './dates.js';
import { markShown, type NumberReadings } from './numbers.js';

export class Evidence {
  /** The orders that fit every date seen. Empty where the dates disagree. */
  orders: readonly DateOrder[] = dateOrders;
  /** The marks that some number needs. */
  readonly marks = new Set<DecimalMark>();

  addDate({ plain, readings }: SpeltDate): void {
    if (!plain) this.orders = ordersOf(readings).filter((order) => this.orders.includes(order));
  }

  addNumber(readings: NumberReadings): void {
    const mark = markShown(readings);
    if (mark) this.marks.add(mark);
  }

  /** The orders still possible. Other columns count only where this one leaves a doubt. */
  ordersAmong(all: readonly Evidence[]): readonly DateOrder[] {
    const shared = this.orders.filter((order) => all.every(({ orders }) => orders.includes(order)));
    return shared.length > 0 ? shared : this.orders;
  }

  /** The marks that this column shows or, if it shows none, that the others do. */
  marksAmong(all: readonly Evidence[]): DecimalMark[] {
    return [...(this.marks.size > 0 ? this.marks : new Set(all.flatMap(({ marks }) => [...marks])))];
  }
}
