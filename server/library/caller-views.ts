/** The pages' questions, answered within one caller's grants. */
import type { OpenLibrary } from '../../runtime/library/open-library.js';
import { nodeFonts } from '../../runtime/node/fonts.js';
import { libraryViews, type ViewOptions } from '../../runtime/views/library-views.js';
import type { Views } from '../../runtime/views/views.js';
import { may, senderOf, type Caller } from '../grants.js';

export function viewOptionsOf(caller: Caller): ViewOptions {
  return {
    may: (subject, name) => may(caller, subject, name),
    library: caller.library,
    libraryIsFixed: caller.libraryIsFixed,
    ...senderOf(caller),
    fonts: nodeFonts,
  };
}

export function viewsFor(caller: Caller, library: OpenLibrary): Views {
  return libraryViews(library, viewOptionsOf(caller));
}
