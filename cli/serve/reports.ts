/** Long reports beside short bookings: a few at a time, giving way between batches, and stopping when nobody listens. */
import type { ServerResponse } from 'node:http';
import { setImmediate } from 'node:timers/promises';
import type { OpenLibrary } from '../../runtime/library/open-library.js';
import { streamReport } from '../../runtime/library/reporting.js';
import { nodeFonts } from '../../runtime/node/fonts.js';
import { reportFormats } from '../../runtime/printing/format-names.js';
import type { Snapshot } from '../../runtime/storage/store.js';
import { quoted } from '../../runtime/values/value.js';
import { fileTypes } from '../../runtime/views/report-file.js';
import { guardedHeaders, Rejection } from './replies.js';
import { serverLimits, type Service } from './service.js';

/** The name under which a report's parameter goes in a query, where `format` is taken. */
export function queryName(parameter: string): string {
  return parameter === 'format' ? 'with.format' : parameter;
}

function givingWay(snapshot: Snapshot, response: ServerResponse): Snapshot {
  return {
    get: (key) => snapshot.get(key),
    scan: (range, backwards) => snapshot.scan(range, backwards),
    prefetch: (keys) => snapshot.prefetch(keys),
    release: () => snapshot.release(),
    async *stream(range) {
      for await (const batch of snapshot.stream(range)) {
        await setImmediate();
        if (response.destroyed) throw new Rejection('unavailable', 'The report is no longer wanted');
        yield batch;
      }
    },
  };
}

export class Reports {
  private running = 0;

  constructor(private readonly service: Service) {}

  /** The library as one report is to read it. The report counts as running until `response` is over. */
  libraryFor(response: ServerResponse): OpenLibrary {
    if (this.running >= serverLimits.reportsAtOnce || response.destroyed) {
      const message = `${serverLimits.reportsAtOnce} reports are being printed, which is the limit. Try again shortly`;
      throw new Rejection('unavailable', message, { 'Retry-After': '5' });
    }
    this.running++;
    response.once('close', () => this.running--);
    const { library } = this.service;
    const store = { snapshot: async () => givingWay(await library.store.snapshot(), response) };
    return Object.create(library, { store: { value: store } }) as OpenLibrary;
  }

  /** Waits for the first part, so that a wrong parameter is still answered with its status. */
  async stream(name: string, query: Record<string, string>, response: ServerResponse): Promise<Response> {
    const { format: asked = 'text', [queryName('format')]: ownFormat, ...given } = query;
    const format = reportFormats.find((each) => each === asked);
    if (!format) {
      throw new Rejection(
        'invalid',
        `There is no format ${quoted(asked)}. The formats are ${reportFormats.join(', ')}`,
      );
    }
    const parts = streamReport(this.libraryFor(response), name, {
      format,
      with: ownFormat === undefined ? given : { ...given, format: ownFormat },
      fonts: nodeFonts(),
    });
    response.once('close', () => parts.return(undefined).catch((error: unknown) => this.service.log.failure(error)));
    const body = this.bodyOf(await parts.next(), parts, response);
    const { mediaType, extension } = fileTypes[format];
    // A browser's own viewer must be let in to show a PDF.
    const sources = format === 'pdf' ? "object-src 'self'" : "default-src 'none'; style-src 'unsafe-inline'";
    const disposition = `inline; filename*=UTF-8''${encodeURIComponent(name)}.${extension}`;
    return new Response(body, {
      headers: { ...guardedHeaders(mediaType, sources), 'Content-Disposition': disposition },
    });
  }

  private bodyOf(
    first: IteratorResult<string | Uint8Array>,
    rest: AsyncIterator<string | Uint8Array>,
    response: ServerResponse,
  ): ReadableStream<Uint8Array> {
    const send = (part: typeof first, controller: ReadableStreamDefaultController<Uint8Array>): void => {
      if (response.destroyed) return;
      response.setTimeout(serverLimits.stalledReaderMs);
      if (part.done) controller.close();
      else controller.enqueue(Buffer.from(part.value));
    };
    return new ReadableStream({
      start: (controller) => send(first, controller),
      pull: async (controller) => {
        try {
          // The time that a part takes to make is not the reader's fault.
          response.setTimeout(0);
          await setImmediate();
          send(await rest.next(), controller);
        } catch (error) {
          if (!response.destroyed) this.service.log.failure(error);
          // The status has gone, so only a broken connection can tell the reader that the report is not whole.
          response.destroy();
        }
      },
    });
  }
}
