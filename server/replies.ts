/** The form of every HTTP answer: its status, its headers and, for a failure, its body. */

export const statuses = {
  unauthorized: 401,
  forbidden: 403,
  unknown: 404,
  method: 405,
  refused: 409,
  oversized: 413,
  invalid: 422,
  throttled: 429,
  internal: 500,
  unavailable: 503,
} as const;

type Headers = Readonly<Record<string, string>>;

/** Goes with every 503. */
export const retryShortly: Headers = { 'Retry-After': '5' };

/** Ends a request early. Its body has the shape of a refused transaction's. */
export class Rejection extends Error {
  constructor(
    readonly error: keyof typeof statuses,
    message: string,
    readonly headers?: Headers,
    /** The one input that is at fault. */
    readonly field?: string,
  ) {
    super(message);
  }
}

export function invalidField(field: string, message: string): Rejection {
  return new Rejection('invalid', message, undefined, field);
}

export function unauthorized(message: string): Rejection {
  return new Rejection('unauthorized', message, { 'WWW-Authenticate': 'Bearer' });
}

export function throttled(message: string, waitMs: number): Rejection {
  return new Rejection('throttled', message, { 'Retry-After': String(Math.ceil(waitMs / 1000)) });
}

/** No other site may frame, embed or sniff an answer, and nothing may keep one. `sources` is what it may itself load. */
export function guardedHeaders(mediaType: string, sources = "default-src 'none'"): Headers {
  return {
    'Content-Type': mediaType,
    'Cache-Control': 'no-store',
    'Content-Security-Policy': `${sources}; frame-ancestors 'none'`,
    'Cross-Origin-Opener-Policy': 'same-origin',
    'Cross-Origin-Resource-Policy': 'same-origin',
    'Referrer-Policy': 'same-origin',
    'X-Content-Type-Options': 'nosniff',
  };
}

const jsonHeaders = guardedHeaders('application/json');

export function jsonText(value: unknown): string {
  return `${JSON.stringify(value)}\n`;
}

/** `content` is JSON already. */
export function jsonResponse(content: string | Uint8Array<ArrayBuffer>, status: number, more?: Headers): Response {
  return new Response(content, { status, headers: more ? { ...jsonHeaders, ...more } : jsonHeaders });
}

export function json(body: unknown, status = 200, more?: Headers): Response {
  return jsonResponse(jsonText(body), status, more);
}

export function rejected({ error, message, headers, field }: Rejection): Response {
  return json({ ok: false, error, field, message }, statuses[error], headers);
}
