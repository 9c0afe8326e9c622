/** Long reports beside short bookings: a few at a time, printed as they are read, and stopped when nobody listens. */
import type { ServerResponse } from 'node:http';
import { exportExtensions, type ExportFormatName } from '../runtime/exchange/format-names.js';
import { reportFormats } from '../runtime/printing/format-names.js';
import { quoted } from '../runtime/values/value.js';
import { fileTypes } from '../runtime/views/report-file.js';
import { guardedHeaders, Rejection, retryShortly } from './replies.js';
import { serverLimits } from './limits.js';
import { queryName } from './report-query.js';
import type { Service } from './service.js';
import type { TextOrBytes } from '../runtime/values/bytes.js';

export class Reports {
  private running = 0;

  constructor(private readonly service: Service) {}

  /** The number of a job for one report, which counts as running until `response` is over. */
  jobFor(response: ServerResponse): number {
    if (this.running >= serverLimits.reportsAtOnce || response.destroyed) {
      const message = `${serverLimits.reportsAtOnce} reports are being printed, which is the limit. Try again shortly`;
      throw new Rejection('unavailable', message, retryShortly);
    }
    const { thread, log } = this.service;
    const job = thread.newJob();
    this.running++;
    response.once('close', () => {
      this.running--;
      thread.work.endReport(job).catch((error: unknown) => log.failure(error));
    });
    return job;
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
    const { work } = this.service.thread;
    const job = this.jobFor(response);
    await work.beginReport(job, name, {
      format,
      with: ownFormat === undefined ? given : { ...given, format: ownFormat },
    });
    const body = this.bodyOf(await work.nextPart(job), () => work.nextPart(job), response);
    const { mediaType, extension } = fileTypes[format];
    // A browser's own viewer must be let in to show a PDF.
    const sources = format === 'pdf' ? "object-src 'self'" : "default-src 'none'; style-src 'unsafe-inline'";
    const disposition = `inline; filename*=UTF-8''${encodeURIComponent(name)}.${extension}`;
    return new Response(body, {
      headers: { ...guardedHeaders(mediaType, sources), 'Content-Disposition': disposition },
    });
  }

  /** All the records of a file. It counts as a report, since it is as long. */
  async streamExport(file: string, format: ExportFormatName, response: ServerResponse): Promise<Response> {
    const { work } = this.service.thread;
    const job = this.jobFor(response);
    await work.beginExport(job, file, format);
    const body = this.bodyOf(await work.nextPart(job), () => work.nextPart(job), response);
    const disposition = `attachment; filename*=UTF-8''${encodeURIComponent(file)}.${exportExtensions[format] ?? format}`;
    return new Response(body, {
      headers: { ...guardedHeaders('application/octet-stream'), 'Content-Disposition': disposition },
    });
  }

  private bodyOf(
    first: TextOrBytes | undefined,
    next: () => Promise<TextOrBytes | undefined>,
    response: ServerResponse,
  ): ReadableStream<Uint8Array> {
    const send = (part: TextOrBytes | undefined, controller: ReadableStreamDefaultController<Uint8Array>): void => {
      if (response.destroyed) return;
      response.setTimeout(serverLimits.stalledReaderMs);
      if (part === undefined) controller.close();
      else controller.enqueue(Buffer.from(part));
    };
    return new ReadableStream({
      start: (controller) => send(first, controller),
      pull: async (controller) => {
        try {
          // The time that a part takes to make is not the reader's fault.
          response.setTimeout(0);
          send(await next(), controller);
        } catch (error) {
          if (!response.destroyed) this.service.log.failure(error);
          // The status has gone, so only a broken connection can tell the reader that the report is not whole.
          response.destroy();
        }
      },
    });
  }
}
