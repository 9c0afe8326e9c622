/** The form of every HTTP answer: its status, its headers and, for a failure, its body. */

export const statuses = {
  unauthorized: 401,
  forbidden: 403,
  unknown: 404,
  method: 405,
  refused: 409,
  oversized: 413,
  invalid: 422,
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
  ) {
    super(message);
  }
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

export function rejected({ error, message, headers }: Rejection): Response {
  return json({ ok: false, error, message }, statuses[error], headers);
}
