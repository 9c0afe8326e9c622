/** The page of forms, which the build puts beside the command. No request's path ever reaches the file system. */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { getMimeType } from 'hono/utils/mime';
import { CarrelError } from '../runtime/errors.js';
import { guardedHeaders } from './replies.js';

const sources = "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; form-action 'none'";

/** The answer for each path. */
export function pageFiles(): Map<string, () => Response> {
  const folder = fileURLToPath(new URL('served', import.meta.url));
  if (!existsSync(folder)) throw new CarrelError('storage', `The folder ${folder} is missing. Install Carrel again.`);
  return new Map(
    readdirSync(folder).map((name) => {
      const content = readFileSync(join(folder, name));
      const headers = guardedHeaders(getMimeType(name) ?? 'application/octet-stream', sources);
      return [name === 'index.html' ? '/' : `/${name}`, () => new Response(content, { headers })];
    }),
  );
}
