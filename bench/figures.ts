/** What a benchmark gives back. */
export interface Figure {
  readonly name: string;
  readonly value: string;
  readonly target?: string;
  readonly met?: boolean;
}

export function atMost(name: string, value: number, limit: number, unit: string, detail = ''): Figure {
  return { name, value: `${rounded(value)}${unit}${detail}`, target: `${limit}${unit} or less`, met: value <= limit };
}

export function atLeast(name: string, value: number, limit: number, unit: string, detail = ''): Figure {
  return { name, value: `${rounded(value)}${unit}${detail}`, target: `${limit}${unit} or more`, met: value >= limit };
}

function rounded(value: number): string {
  return value >= 100 ? value.toFixed(0) : value.toFixed(2);
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** A figure counts only if the work behind it was right. */
export function check(condition: boolean, expectation: string): void {
  if (!condition) throw new Error(`Expected ${expectation}`);
}
