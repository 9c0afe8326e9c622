/** Has the library do its daily work when that is due. */
import { dailyWorker } from '../../runtime/library/daily-work.js';
import { serverLimits } from '../limits.js';
import type { Operator } from '../log.js';
import type { Service } from '../service.js';

export class DailyClock {
  private timer: NodeJS.Timeout | undefined;
  private isStopped = false;

  constructor(
    private readonly service: Service,
    private readonly operator: Operator,
  ) {}

  /** Resolves once all that is due has been done. From then on it looks again by itself. */
  async catchUp(): Promise<void> {
    const { thread, log } = this.service;
    try {
      for (let run; !this.isStopped && (run = await thread.managing.runDailyWork());) {
        log.note({ via: 'daily', who: dailyWorker, what: `run ${run.name} for ${run.day}`, outcome: run.outcome });
        if (run.failure) this.operator.warn(`${run.name} was not done for ${run.day}. ${run.failure}`);
      }
    } catch (error) {
      if (!this.isStopped) log.failure(error);
    }
    if (!this.isStopped) this.timer = setTimeout(() => void this.catchUp(), serverLimits.dailyWatchMs).unref();
  }

  stop(): void {
    this.isStopped = true;
    clearTimeout(this.timer);
  }
}
