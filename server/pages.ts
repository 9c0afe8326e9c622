/** The files of the pages, which the build puts beside the command. No request's path ever reaches the file system. */
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import type { IncomingHttpHeaders } from 'node:http';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { getMimeType } from 'hono/utils/mime';
import { CarrelError } from '../runtime/errors.js';
import { takesGzip } from './gzip.js';
import { guardedHeaders } from './replies.js';

const sources = "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; form-action 'none'";

export type PageFile = (request: IncomingHttpHeaders) => Response;

/** It holds no data, so a browser may keep it, if it asks each time whether Carrel has been upgraded. */
function pageFile(name: string, content: Buffer<ArrayBuffer>): PageFile {
  const mediaType = getMimeType(name) ?? 'application/octet-stream';
  const edition = `"${createHash('sha256').update(content).digest('base64url').slice(0, 22)}"`;
  const headers = {
    ...guardedHeaders(mediaType, sources),
    'Cache-Control': 'no-cache',
    ETag: `W/${edition}`,
    Vary: 'Accept-Encoding',
  };
  let gzipped: Buffer<ArrayBuffer> | undefined;
  return (request) => {
    if (request['if-none-match']?.includes(edition)) return new Response(null, { status: 304, headers });
    if (mediaType.startsWith('font/') || !takesGzip(request)) return new Response(content, { headers });
    gzipped ??= gzipSync(content, { level: 9 });
    return new Response(gzipped, { headers: { ...headers, 'Content-Encoding': 'gzip' } });
  };
}

/** The answer for each path. */
export function pageFiles(folder = fileURLToPath(new URL('served', import.meta.url))): Map<string, PageFile> {
  if (!existsSync(folder)) throw new CarrelError('storage', `The folder ${folder} is missing. Install Carrel again.`);
  return new Map(
    readdirSync(folder).map((name) => [
      name === 'index.html' ? '/' : `/${name}`,
      pageFile(name, readFileSync(join(folder, name))),
    ]),
  );
}
