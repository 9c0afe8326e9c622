/** Requests to the server, made in the name of one person. */
import { backgroundHeader, callerHeader } from '../../runtime/views/session.js';
import { Unreachable } from '../shell/remote-views.js';
import { signingInWords as words } from '../words/signing-in.js';

/** A request that follows a key or a click this soon is taken to come of it. Any other keeps no session alive. */
const attentionMilliseconds = 3000;
const usualPatienceMilliseconds = 30_000;
const gatewayFailures = [502, 503, 504];

let lastInputAt = performance.now();
for (const type of ['keydown', 'pointerdown', 'input', 'wheel'])
  addEventListener(type, () => (lastInputAt = performance.now()), { capture: true, passive: true });

/** The server has answered, and has done nothing. */
export class Refusal extends Error {
  constructor(
    message: string,
    readonly status: number,
    /** The one input that is at fault. */
    readonly field?: string,
  ) {
    super(message);
  }
}

export interface Sending {
  readonly method?: 'GET' | 'POST' | 'PATCH' | 'DELETE';
  /** A Blob is sent as it is, and anything else as JSON. With a body, the method is POST by default. */
  readonly body?: unknown;
  /** How long to wait for the answer. Null waits for as long as it takes. */
  readonly patience?: number | null;
  /** The page is asking by itself, whatever its user is doing. */
  readonly isBackground?: boolean;
  readonly signal?: AbortSignal;
}

export interface Credentials {
  /** Who the page shows as signed in. The server turns the request away if that is no longer so. */
  readonly caller?: string;
  token(): string | null;
  /** Resolves once a request that was turned away is worth sending again. Without it, none is. */
  renew?(): Promise<void>;
}

async function failureIn(response: Response): Promise<Error> {
  // What stands in front of the server, such as a proxy, may answer with something other than JSON.
  const { message, field } = (await response.json().catch(() => ({}))) as { message?: string; field?: string };
  if (gatewayFailures.includes(response.status)) return new Unreachable(message);
  return new Refusal(message ?? words.strangeAnswer(response.status), response.status, field);
}

function unreachable(): never {
  throw new Unreachable();
}

export class Connection {
  private isClosed = false;

  constructor(private readonly credentials: Credentials) {}

  /** Nothing more is sent, so that one person's unfinished work is never done in the name of the next. */
  close(): void {
    this.isClosed = true;
  }

  async ask<Answer>(path: string, sending: Sending = {}): Promise<Answer> {
    return (await this.send(path, sending)).json().catch(unreachable) as Promise<Answer>;
  }

  async download(path: string): Promise<Blob> {
    return (await this.send(path, { patience: null })).blob().catch(unreachable);
  }

  private async send(path: string, sending: Sending): Promise<Response> {
    const { credentials } = this;
    for (;;) {
      if (this.isClosed) throw new Refusal(words.signedOut, 401);
      const response = await fetch(path, this.requestFor(sending)).catch(unreachable);
      if (response.ok) return response;
      if (response.status !== 401 || !credentials.renew) throw await failureIn(response);
      if (!this.isClosed) await credentials.renew();
    }
  }

  private requestFor(sending: Sending): RequestInit {
    const { method, body, patience = usualPatienceMilliseconds, signal } = sending;
    const { isBackground = performance.now() - lastInputAt > attentionMilliseconds } = sending;
    const { caller } = this.credentials;
    const token = this.credentials.token();
    const isJson = body !== undefined && !(body instanceof Blob);
    return {
      method: method ?? (body === undefined ? 'GET' : 'POST'),
      body: isJson ? JSON.stringify(body) : body,
      headers: {
        ...(isJson && { 'Content-Type': 'application/json' }),
        ...(token && { Authorization: `Bearer ${token}` }),
        ...(caller && { [callerHeader]: caller }),
        ...(isBackground && { [backgroundHeader]: '1' }),
      },
      signal: signal ?? (patience === null ? undefined : AbortSignal.timeout(patience)),
    };
  }
}
