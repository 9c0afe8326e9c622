/**
 * Feeds a report's records to the layout engine, opening and closing groups and keeping their totals.
 *
 * Each method does all its reading of the store before it changes anything, so it can be run again after a fetch.
 */
import { Tally } from '../evaluation/aggregates.js';
import type { Frame } from '../evaluation/frame.js';
import type { Selected } from '../evaluation/stream.js';
import { valuesOf, type Value } from '../values/value.js';
import { LabelLayout } from './layout/labels.js';
import { PageLayout, type Layout, type Page } from './layout/layout.js';
import type { TextLine } from './layout/lines.js';
import { firstLabelOf } from './parameters.js';
import type { ReportPlan } from './plan.js';

/** All that a record contributes whatever its neighbours are. */
interface RecordValues {
  readonly record: Selected;
  /** The values that each group is by. */
  readonly groups: readonly Value[][];
  readonly lines: readonly TextLine[];
  readonly figures: readonly Value[];
}

function same(a: Value, b: Value): boolean {
  if (a === b) return true;
  const these = valuesOf(a);
  const those = valuesOf(b);
  return these.length === those.length && these.every((value, at) => value === those[at]);
}

export class Listing {
  private readonly layout: Layout;
  /** For the whole report, and then for each open group. */
  private readonly tallies: Tally[][];
  private last: RecordValues | undefined;

  constructor(
    private readonly plan: ReportPlan,
    private readonly frame: Frame,
    warn?: (message: string) => void,
  ) {
    const { page, spacing, pageNumberSlot } = plan.table;
    const heading = (pageNumber: number): TextLine[] => {
      frame.slots[pageNumberSlot] = pageNumber;
      return plan.headings(frame);
    };
    this.layout = page.labels
      ? new LabelLayout(page, page.labels, { firstLabel: firstLabelOf(plan.table, frame), warn })
      : new PageLayout({ page, spacing, heading });
    this.tallies = [this.newTallies()];
  }

  read(record: Selected): RecordValues {
    const { plan, frame } = this;
    plan.bind(frame, record);
    const groups = plan.groups.map((group) => group.by(frame));
    return { record, groups, lines: plan.entry(frame), figures: plan.figures(frame) };
  }

  add(reading: RecordValues): void {
    const changed = reading.groups.findIndex(
      (values, level) => !this.last?.groups[level].every((value, at) => same(value, values[at])),
    );
    if (changed >= 0) this.changeGroups(changed, reading.record);
    this.layout.entry(reading.lines);
    for (const tallies of this.tallies) tallies.forEach((tally, at) => tally.add(reading.figures[at]));
    this.last = reading;
  }

  end(): void {
    const closing = this.groupTotals(0);
    this.showTallies(0);
    const totals = this.plan.totals(this.frame);
    for (const lines of closing) this.layout.closeGroup(lines);
    this.layout.end(totals);
  }

  takePage(): Page | undefined {
    return this.layout.takePage();
  }

  private changeGroups(level: number, record: Selected): void {
    const { plan, frame, layout } = this;
    const closing = this.groupTotals(level);
    plan.bind(frame, record);
    const opening = plan.groups.slice(level).map(({ headings, newPage }) => ({ lines: headings(frame), newPage }));
    for (const lines of closing) layout.closeGroup(lines);
    this.tallies.length = level + 1;
    for (const { lines, newPage } of opening) {
      layout.openGroup(lines, newPage);
      this.tallies.push(this.newTallies());
    }
  }

  /** The totals of the open groups, from the innermost out to `level`. */
  private groupTotals(level: number): TextLine[][] {
    const { plan, frame, last } = this;
    if (!last) return [];
    plan.bind(frame, last.record);
    const totals: TextLine[][] = [];
    for (let group = plan.groups.length - 1; group >= level; group--) {
      this.showTallies(group + 1);
      totals.push(plan.groups[group].totals(frame));
    }
    return totals;
  }

  private showTallies(depth: number): void {
    this.plan.table.accumulators.forEach(({ slot }, at) => (this.frame.slots[slot] = this.tallies[depth][at].result()));
  }

  private newTallies(): Tally[] {
    return this.plan.table.accumulators.map(({ aggregate }) => new Tally(aggregate));
  }
}
