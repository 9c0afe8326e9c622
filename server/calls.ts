/** What every route has to hand. */
import { gzipSync } from 'node:zlib';
import type { HttpBindings } from '@hono/node-server';
import type { Context, Hono } from 'hono';
import { backgroundHeader } from '../runtime/views/session.js';
import type { Caller } from './grants.js';
import { takesGzip } from './gzip.js';
import type { LibraryThread } from './library-thread.js';
import type { Reply } from './library/work.js';
import { serverLimits } from './limits.js';
import { jsonResponse } from './replies.js';

/** What the log is to say of a request. With neither `what` nor `outcome` it says nothing. */
export interface LoggedVisit {
  caller?: Caller;
  what?: string;
  outcome?: string;
  /** Nothing is said of it either if it is sent in the background. */
  mayBePolled?: boolean;
}

export type RouteEnvironment = { Bindings: HttpBindings; Variables: { visit: LoggedVisit } };
export type RouteApp = Hono<RouteEnvironment>;
export type RouteCall = Context<RouteEnvironment>;

/** Whether the page sent it by itself, to keep up to date. */
export function isBackground(call: RouteCall): boolean {
  return call.env.incoming.headers[backgroundHeader.toLowerCase()] === '1';
}

/** Only for the pages, which may be on a phone. Programs get the bytes that they always have. */
function isWorthPacking({ env, req }: RouteCall, { content: { length } }: Reply): boolean {
  const { least, most } = serverLimits.packedAnswerBytes;
  return (
    length >= least && length <= most && /^\/(views|catalogue)\//.test(req.path) && takesGzip(env.incoming.headers)
  );
}

/** A long reply takes up room until its reader has it, so a reader who stalls is cut off. */
export function respond(call: RouteCall, thread: LibraryThread, reply: Reply, status = 200): Response {
  const { outgoing } = call.env;
  if (reply.label !== 'ok') call.get('visit').outcome = reply.label;
  if (outgoing.destroyed) thread.release(reply);
  else if (typeof reply.content !== 'string') {
    outgoing.setTimeout(serverLimits.stalledReaderMs).once('close', () => thread.release(reply));
  }
  if (!isWorthPacking(call, reply)) return jsonResponse(reply.content, status);
  return jsonResponse(gzipSync(reply.content, { level: 4 }), status, { 'Content-Encoding': 'gzip' });
}
