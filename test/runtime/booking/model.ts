/** The booking rules, restated as plainly as they can be. It shares no code with the runtime. */
export interface Rules {
  /** Weekdays, with Sunday as 0. */
  open: number[];
  ships: number[];
  returns: number[];
  closed: string[];
  lead: number;
  keep: number;
  turnaround: number;
  advanceWeeks: number;
}

interface Span {
  from: string;
  until: string;
}

export interface Booked extends Span {
  copy: number;
}

export function plus(day: string, days: number): string {
  return new Date(Date.parse(day) + days * 86_400_000).toISOString().slice(0, 10);
}

function spanFor(rules: Rules, use: string, today: string): Span | undefined {
  const is = (weekdays: number[], day: string) =>
    weekdays.includes(new Date(day).getUTCDay()) && !rules.closed.includes(day);
  if (!is(rules.open, use) || use > plus(today, 7 * rules.advanceWeeks)) return undefined;
  let from = plus(use, -rules.lead);
  while (!is(rules.ships, from)) from = plus(from, -1);
  if (from < today) return undefined;
  let back = use;
  for (let kept = 1; kept < rules.keep;) if (is(rules.open, (back = plus(back, 1)))) kept++;
  while (!is(rules.returns, back)) back = plus(back, 1);
  return { from, until: plus(back, rules.turnaround) };
}

export function clash(a: Span, b: Span): boolean {
  return a.from <= b.until && b.from <= a.until;
}

function lowestFree(bookings: Booked[], copies: number, span: Span): number | undefined {
  for (let copy = 1; copy <= copies; copy++)
    if (!bookings.some((other) => other.copy === copy && clash(other, span))) return copy;
  return undefined;
}

function hasRoom(bookings: Booked[], copies: number, { from, until }: Span): boolean {
  for (let day = from; day <= until; day = plus(day, 1))
    if (bookings.filter((other) => clash(other, { from: day, until: day })).length >= copies) return false;
  return true;
}

interface Asked {
  wanted: string;
  alternate?: string;
  within: number;
  today: string;
  rearrange: boolean;
}

/** `copy` is left out where others have to move, since the rules leave it open then. */
export function expected(rules: Rules, bookings: Booked[], copies: number, asked: Asked) {
  const around = (day: string) =>
    Array.from({ length: asked.within }, (_, at) => [plus(day, -at - 1), plus(day, at + 1)]).flat();
  const { wanted, alternate } = asked;
  const tries = {
    exact: [wanted],
    alternate: alternate ? [alternate] : [],
    near: around(wanted),
    nearAlternate: alternate ? around(alternate) : [],
  };
  for (const [outcome, days] of Object.entries(tries)) {
    for (const use of days) {
      const span = spanFor(rules, use, asked.today);
      if (!span) continue;
      const copy = lowestFree(bookings, copies, span);
      if (copy) return { ...span, use, outcome, copy };
      if (asked.rearrange && hasRoom(bookings, copies, span)) return { ...span, use, outcome };
    }
  }
  return undefined;
}
