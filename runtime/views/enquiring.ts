/** Runs transactions that store nothing, on a snapshot. So they wait for no import, and hold up no check-out. */
import { Records } from '../evaluation/frame.js';
import { readClock } from '../library/clock.js';
import { isGivenLibrary } from '../library/given-library.js';
import type { OpenLibrary } from '../library/open-library.js';
import { mapFetching } from '../storage/fetching.js';
import { Overlay } from '../storage/overlay.js';
import { libraryInput } from '../transactions/inputs.js';
import type { Enquiry, EnquiryAnswer } from './catalogue-views.js';
import type { ViewOptions } from './library-views.js';
import type { ShownRecord } from './record-views.js';

export interface AskedEnquiry {
  /** One from the caller's own outline, so that it is granted. */
  readonly enquiry: Enquiry;
  readonly record: ShownRecord;
  readonly otherInputs?: Readonly<Record<string, unknown>>;
}

/** One answer for each, in order. */
export function answerEnquiries(
  library: OpenLibrary,
  { who, library: own, libraryIsFixed }: ViewOptions,
  asked: readonly AskedEnquiry[],
): Promise<EnquiryAnswer[]> {
  const { executor, settings } = library;
  const moment = { ...readClock(settings), minute: 0, time: '' };
  return library.reading((snapshot) => {
    const { watch } = new Records(snapshot);
    function answerTo({ enquiry, record, otherInputs }: AskedEnquiry): EnquiryAnswer[] {
      const { name, takes } = enquiry.transaction;
      const filled = takes.find(({ file }) => file === record.file)?.inputs ?? [];
      const inputs = {
        ...otherInputs,
        ...Object.fromEntries(filled.map(([input, field]) => [input, record.values[field]])),
        ...(libraryIsFixed && isGivenLibrary(executor, name) && { [libraryInput]: own }),
      };
      const request = { name, inputs, who, library: own, worded: true };
      const result = executor.execute(request, new Overlay(snapshot), moment, watch);
      if (result.interrupted) throw result.interrupted;
      const { answer, lines = [], areSentences = [] } = result;
      return [{ name, answer, lines, areSentences }];
    }
    return mapFetching(asked, answerTo, watch);
  });
}
