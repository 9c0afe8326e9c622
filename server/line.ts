/** One terminal line. The computer asks "who are you?", the terminal answers back, and its messages follow. */
import type { Socket } from 'node:net';
import { anyone, type Caller } from './grants.js';
import { serverLimits } from './limits.js';
import type { Service } from './service.js';

/** WRU, which makes a Teletype send the identity on its answer-back drum. */
const whoAreYou = '\x05';
/** A long tape is run fifty messages at a time, so that it neither holds up others nor piles up answers. */
const turns = /(?:[^:\r\n]*[:\r\n]){1,50}|[^]+/g;
/** How long the other end has to take the last words before the line is cut. */
const lingerMs = 2000;

export class TerminalLine {
  private readonly from: string | undefined;
  private timer: NodeJS.Timeout | undefined;
  /** What has come so far of the answer-back. */
  private heard = '';
  private open: { readonly job: number; readonly answerback: string; readonly caller: Caller } | undefined;
  /** The start of what has come since the last message ended. */
  private unended = '';
  /** Roughly how much of a message has come without its ending, and whether that has taken a place for long inputs. */
  private unansweredCharacters = 0;
  private holdsPlace = false;
  private isAnswering = false;
  /** Why the line is to close. */
  private ending: string | undefined;

  constructor(
    private readonly service: Service,
    private readonly socket: Socket,
  ) {
    this.from = socket.remoteAddress;
    socket.setEncoding('utf8');
    socket.on('error', () => undefined).on('timeout', () => socket.destroy());
    socket.on('close', () => this.closed());
  }

  /** Reads no faster than it answers, and answers no faster than the terminal reads. */
  async converse(): Promise<void> {
    this.allow(serverLimits.answerbackMs, 'No answer-back came');
    await this.send(`CARREL ${this.service.executor.evaluator.schema.tables.system}\r\nWHO ARE YOU?${whoAreYou}\r\n`);
    try {
      // Once the line is closing, the rest is still read: unread input would reset it, and lose the last answers.
      for await (const piece of this.socket.iterator({ destroyOnReturn: false })) {
        if (this.ending === undefined) await this.answer(piece as string);
      }
    } catch {
      // The connection broke, and there is nobody left to tell.
    }
    const isCutShort = !/^(END\s*)?\/?$/i.test(this.unended.trim());
    this.hangUp(isCutShort ? 'The last message had no ending, and was not run' : '');
  }

  /** Messages that are being run get their answers first. */
  hangUp(reason: string): void {
    this.ending ??= reason;
    if (this.isAnswering || !this.socket.writable) return;
    this.socket.end(this.ending && `CLOSED ${this.ending}\r\n`);
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.socket.destroy(), lingerMs);
  }

  private async answer(piece: string): Promise<void> {
    this.isAnswering = true;
    try {
      const text = this.open ? piece : await this.handshake(piece);
      for (const [turn] of (text ?? '').matchAll(turns)) {
        if (this.ending !== undefined || this.socket.destroyed) break;
        await this.run(turn);
      }
    } catch (error) {
      this.service.log.failure(error);
      this.ending = 'The server failed. Look up any message that has no answer before you send it again';
    }
    this.isAnswering = false;
    if (this.socket.destroyed) this.leavePlace();
    if (this.ending !== undefined) this.hangUp(this.ending);
  }

  /**
   * Gives the text that follows a good answer-back. There is one try, at the first line, so a web page that gets a
   * browser to post to this port is cut off at the word POST.
   */
  private async handshake(piece: string): Promise<string | undefined> {
    this.heard += piece;
    const [whole, line] =
      /^[\s\p{Cc}]*([^\s\p{Cc}][^\r\n]*)(?:\r\n?|\n)/u.exec(this.heard.slice(0, serverLimits.answerbackCharacters)) ??
      [];
    if (whole === undefined && this.heard.length < serverLimits.answerbackCharacters) return undefined;
    const answerback = line?.replace(/\p{Cc}/gu, '').trim() ?? '';
    const caller = this.identify(answerback);
    if (!caller || whole === undefined) {
      const wanted = this.service.gate.isOpen() ? 'a name and library, as in ***DESK-001' : 'an access token';
      this.service.log.note({ via: 'line', from: this.from, what: 'answer-back', outcome: 'unauthorized' });
      this.ending = `Unknown terminal. Answer with *** and ${wanted}`;
      return undefined;
    }
    const who = caller.name ?? answerback.replace(/^\*+\s*/, '');
    const { thread } = this.service;
    this.open = { job: thread.newJob(), answerback, caller };
    // The greeting does not wait for a busy library, which takes its calls in order.
    thread.work
      .beginConversation(this.open.job, caller, { from: this.from, who, library: caller.library })
      .catch((error: unknown) => this.service.log.failure(error));
    this.allow(serverLimits.idleLineMs, 'The line was idle');
    await this.send(`READY${caller.library === undefined ? '' : ` LIBRARY ${caller.library}`}\r\n`);
    return this.heard.slice(whole.length);
  }

  private identify(answerback: string): Caller | undefined {
    const identity = /^\*\*\*\s*(.+)$/.exec(answerback)?.[1];
    const number = identity && /.-(\d{1,9})$/.exec(identity)?.[1];
    const { gate } = this.service;
    if (gate.isOpen()) return number ? anyone(Number(number)) : undefined;
    return identity === undefined ? undefined : gate.bearerOf(identity);
  }

  private async run(text: string): Promise<void> {
    if (!this.open) return;
    const { job, answerback, caller } = this.open;
    const now = this.identify(answerback);
    if (!now || now.name !== caller.name) {
      this.ending = 'This terminal is no longer known';
      return;
    }
    await this.makeRoom();
    const end = Math.max(...[':', '\r', '\n'].map((mark) => text.lastIndexOf(mark)));
    this.unended = ((end < 0 ? this.unended : '') + text.slice(end + 1).replace(/\p{Cc}/gu, '')).slice(0, 100);
    this.unansweredCharacters += text.length;

    const { thread } = this.service;
    let next = await thread.work.converse(job, text);
    while ('content' in next) {
      await this.send(next.content);
      thread.release(next);
      this.unansweredCharacters = text.length - end;
      this.leavePlace();
      this.allow(serverLimits.idleLineMs, 'The line was idle');
      if (this.ending !== undefined || this.socket.destroyed) return;
      next = await thread.work.converse(job);
    }
    if (next.isEnded) this.ending = next.why ?? '';
  }

  /** A message that proves long waits its turn, and must then be finished promptly. */
  private async makeRoom(): Promise<void> {
    if (this.holdsPlace) return;
    this.allow(serverLimits.idleLineMs, 'The line was idle');
    if (this.unansweredCharacters <= serverLimits.shortMessageCharacters) return;
    await this.service.longInputs.take();
    this.holdsPlace = true;
    this.allow(serverLimits.requestMs, 'A long message was not finished in time, and was not run');
  }

  private leavePlace(): void {
    if (this.holdsPlace) this.service.longInputs.leave();
    this.holdsPlace = false;
  }

  private closed(): void {
    const { thread, log } = this.service;
    clearTimeout(this.timer);
    if (!this.isAnswering) this.leavePlace();
    if (this.open) thread.work.endConversation(this.open.job).catch((error: unknown) => log.failure(error));
  }

  /** Closes the line unless this is called again in time. A terminal that has stopped reading is just cut off. */
  private allow(milliseconds: number, reason: string): void {
    clearTimeout(this.timer);
    if (this.socket.destroyed) return;
    this.timer = setTimeout(() => (this.isAnswering ? this.socket.destroy() : this.hangUp(reason)), milliseconds);
  }

  /** Long answers come as bytes. They take up room until they are read, so a reader who stalls on one is cut off. */
  private async send(content: string | Uint8Array): Promise<void> {
    if (typeof content !== 'string') this.socket.setTimeout(serverLimits.stalledReaderMs);
    await new Promise((resolve) => this.socket.write(content, resolve));
    this.socket.setTimeout(0);
  }
}
