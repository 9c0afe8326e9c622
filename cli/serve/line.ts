/** One terminal line. The computer asks "who are you?", the terminal answers back, and its messages follow. */
import type { Socket } from 'node:net';
import { setImmediate } from 'node:timers/promises';
import type { OpenLibrary } from '../../runtime/library/open-library.js';
import { transcript } from '../../runtime/terminal/exchanges.js';
import { TerminalSession } from '../../runtime/terminal/session.js';
import type { Result } from '../../runtime/transactions/executor.js';
import type { Request } from '../../runtime/transactions/procedure.js';
import { anyone, submitFor, type Caller } from './grants.js';
import { outcomeOf } from './log.js';
import { serverLimits, type Service } from './service.js';

/** WRU, which makes a Teletype send the identity on its answer-back drum. */
const whoAreYou = '\x05';
/** A long tape is run fifty messages at a time, so that it neither holds up others nor piles up answers. */
const turns = /(?:[^:\r\n]*[:\r\n]){1,50}|[^]+/g;
/** How long the other end has to take the last words before the line is cut. */
const lingerMs = 2000;

export class Line {
  private readonly from: string | undefined;
  private timer: NodeJS.Timeout | undefined;
  /** What has come so far of the answer-back. */
  private heard = '';
  private open: { readonly session: TerminalSession; readonly answerback: string; readonly caller: Caller } | undefined;
  /** The start of what has come since the last message ended. */
  private unended = '';
  private isAnswering = false;
  /** Why the line is to close. */
  private ending: string | undefined;

  constructor(
    private readonly service: Service,
    private readonly socket: Socket,
  ) {
    this.from = socket.remoteAddress;
    socket.setEncoding('utf8');
    socket.on('error', () => undefined).on('close', () => clearTimeout(this.timer));
  }

  /** Reads no faster than it answers, and answers no faster than the terminal reads. */
  async converse(): Promise<void> {
    this.allow(serverLimits.answerbackMs, 'No answer-back came');
    await this.send(`CARREL ${this.service.library.tables.system}\nWHO ARE YOU?${whoAreYou}\n`);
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
        await setImmediate();
      }
    } catch (error) {
      this.service.log.failure(error);
      this.ending = 'The server failed. Look up any message that has no answer before you send it again';
    }
    this.isAnswering = false;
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
      const wanted = this.service.gate.needsTokens() ? 'an access token' : 'a name and library, as in ***DESK-001';
      this.service.log.note({ via: 'line', from: this.from, what: 'answer-back', outcome: 'unauthorized' });
      this.ending = `Unknown terminal. Answer with *** and ${wanted}`;
      return undefined;
    }
    const who = caller.token ?? answerback.replace(/^\*+\s*/, '');
    const session = new TerminalSession(this.libraryFor(caller, who), { library: caller.library });
    this.open = { session, answerback, caller };
    this.allow(serverLimits.idleLineMs, 'The line was idle');
    await this.send(`READY${caller.library === undefined ? '' : ` LIBRARY ${caller.library}`}\n`);
    return this.heard.slice(whole.length);
  }

  private identify(answerback: string): Caller | undefined {
    const identity = /^\*\*\*\s*(.+)$/.exec(answerback)?.[1];
    const number = identity && /.-(\d{1,9})$/.exec(identity)?.[1];
    return this.service.gate.callerWith(identity, number ? anyone(Number(number)) : undefined);
  }

  /** The library as this caller sees it: with only the transactions that they may run, and each run checked and logged. */
  private libraryFor(caller: Caller, who: string): OpenLibrary {
    const { library, log } = this.service;
    const procedures = new Map([...library.executor.procedures].filter(([name]) => caller.may('transaction', name)));
    const executor: unknown = Object.create(library.executor, { procedures: { value: procedures } });
    const note = ({ name }: Request, outcome: string): void =>
      log.note({ via: 'line', from: this.from, who, library: caller.library, what: `run ${name}`, outcome });
    async function submit(requests: readonly Request[]): Promise<Result[]> {
      const results = await submitFor(library, caller, requests).catch((error: unknown) => {
        for (const request of requests) note(request, 'unavailable');
        throw error;
      });
      results.forEach(({ answer }, at) => note(requests[at], outcomeOf(answer)));
      return results;
    }
    return Object.create(library, { executor: { value: executor }, submit: { value: submit } }) as OpenLibrary;
  }

  private async run(text: string): Promise<void> {
    if (!this.open) return;
    const { session, answerback, caller } = this.open;
    const now = this.identify(answerback);
    if (!now || now.token !== caller.token) {
      this.ending = 'This terminal is no longer known';
      return;
    }
    this.allow(serverLimits.idleLineMs, 'The line was idle');
    const end = Math.max(...[':', '\r', '\n'].map((mark) => text.lastIndexOf(mark)));
    this.unended = ((end < 0 ? this.unended : '') + text.slice(end + 1).replace(/\p{Cc}/gu, '')).slice(0, 100);
    for await (const exchanges of session.feed(text)) await this.send(transcript(exchanges));
    if (session.ended) this.ending = '';
  }

  /** Closes the line unless this is called again in time. A terminal that has stopped reading is just cut off. */
  private allow(milliseconds: number, reason: string): void {
    clearTimeout(this.timer);
    if (this.socket.destroyed) return;
    this.timer = setTimeout(() => (this.isAnswering ? this.socket.destroy() : this.hangUp(reason)), milliseconds);
  }

  private send(text: string): Promise<unknown> {
    return new Promise((resolve) => this.socket.write(text.replaceAll('\n', '\r\n'), resolve));
  }
}
