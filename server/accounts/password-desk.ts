/** All of a server's work on passwords. A hash is costly by design, so few are worked at once. */
import { counted } from '../../runtime/wording.js';
import { serverLimits } from '../limits.js';
import { Places } from '../places.js';
import { Rejection, retryShortly, throttled } from '../replies.js';
import { Guesses, type Guesser } from './guesses.js';
import { checkNewPassword, hashPassword, matchesHash } from './passwords.js';

function inWords(milliseconds: number): string {
  const seconds = Math.ceil(milliseconds / 1000);
  return seconds <= 90 ? counted(seconds, 'second') : counted(Math.ceil(seconds / 60), 'minute');
}

export class PasswordDesk {
  private readonly guesses = new Guesses();
  /** Two queues, so that a crowd of strangers does not hold up the staff's own browsers. */
  private readonly strangers = new Places(1);
  private readonly staff = new Places(1);
  private strangersWaiting = 0;

  /** Throws, without looking at the password, while the guesser must wait. */
  async check(guesser: Guesser, password: string, hash: string): Promise<boolean> {
    const now = performance.now();
    const waitMs = this.guesses.waitMs(guesser, now);
    if (waitMs > 0)
      throw throttled(`There have been too many wrong passwords. Try again in ${inWords(waitMs)}`, waitMs);
    const isStranger = guesser.browser === undefined;
    if (isStranger && this.strangersWaiting >= serverLimits.signInsWaiting) {
      throw new Rejection('unavailable', 'Too many people are signing in. Try again shortly', retryShortly);
    }
    this.guesses.begin(guesser, now);
    if (isStranger) this.strangersWaiting++;
    try {
      const isRight = await (isStranger ? this.strangers : this.staff).during(() => matchesHash(password, hash));
      if (isRight) this.guesses.provedRight(guesser);
      return isRight;
    } finally {
      if (isStranger) this.strangersWaiting--;
    }
  }

  /** Throws unless the account of this name may be given this password. */
  async hashNew(password: string, name: string): Promise<string> {
    checkNewPassword(password, name);
    return this.staff.during(() => hashPassword(password));
  }
}
