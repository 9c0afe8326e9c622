/** A token bucket for each address. It holds a minute's worth, so a page may ask for several things at once. */

const minuteMs = 60_000;
const mostAddresses = 50_000;

export class RateLimit {
  /** When each address's bucket will be full again. The least lately served come first. */
  private readonly fullAt = new Map<string, number>();

  constructor(readonly perMinute: number) {}

  /** Counts a request and gives 0, or else gives the milliseconds until one would be taken. */
  take(address: string, now: number): number {
    const fullAt = Math.max(now, this.fullAt.get(address) ?? now) + minuteMs / this.perMinute;
    // Rounding keeps a sum of fractions from costing the last request of the minute's worth.
    const waitMs = Math.round(fullAt - now - minuteMs);
    if (waitMs > 0) return waitMs;
    this.fullAt.delete(address);
    this.fullAt.set(address, fullAt);
    for (const [oldest, time] of this.fullAt) {
      if (time > now && this.fullAt.size <= mostAddresses) break;
      this.fullAt.delete(oldest);
    }
    return 0;
  }
}
