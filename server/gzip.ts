import type { IncomingHttpHeaders } from 'node:http';

export function takesGzip({ 'accept-encoding': encodings = '' }: IncomingHttpHeaders): boolean {
  return String(encodings)
    .split(',')
    .some((each) => /^\s*gzip\b/i.test(each) && !/q=0(\.0*)?\s*$/.test(each));
}
