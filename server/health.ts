/** The answer to /health, which must come promptly even while the library's thread is busy. */
import { CarrelError } from '../runtime/errors.js';
import { serverLimits } from './limits.js';

export class Health {
  /** Anyone may ask, so those who ask together share one check. */
  private current: { readonly over: Promise<void>; readonly since: number } | undefined;
  /** What the last check to finish found. */
  private fault: unknown;

  /** `check` throws if anything is wrong. One that takes longer than `silenceMs` has failed. */
  constructor(
    private readonly check: () => Promise<void>,
    private readonly silenceMs: number,
  ) {}

  /** Throws what is wrong. Where a new check does not finish in time, the one before it speaks. */
  async ask(): Promise<void> {
    const { over, since } = (this.current ??= { over: this.checkAgain(), since: performance.now() });
    let timer: NodeJS.Timeout | undefined;
    await Promise.race([over, new Promise((resolve) => (timer = setTimeout(resolve, serverLimits.healthMs)))]);
    clearTimeout(timer);
    if (this.current?.over === over && performance.now() - since > this.silenceMs) {
      throw new CarrelError('storage', `The store has not answered for over ${Math.round(this.silenceMs / 1000)} s`);
    }
    if (this.fault) throw this.fault;
  }

  private async checkAgain(): Promise<void> {
    this.fault = await this.check().catch((error: unknown) => error);
    this.current = undefined;
  }
}
