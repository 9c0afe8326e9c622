import { useState } from 'preact/hooks';
import type { SavedFile } from '../../runtime/views/views.js';
import { saveFile } from './save-file.js';
import { messageOf } from './use-answer.js';

interface Saving {
  readonly isBusy: boolean;
  readonly error?: string;
  readonly warnings?: readonly string[];
  save(file: Promise<SavedFile & { readonly warnings?: readonly string[] }>): void;
}

/** Hands the browser a file that the library makes. */
export function useSaving(): Saving {
  const [state, setState] = useState<Omit<Saving, 'save'>>({ isBusy: false });
  return {
    ...state,
    save(file) {
      setState({ isBusy: true });
      file.then(
        ({ fileName, content, isBase64, mediaType, warnings }) => {
          saveFile(
            fileName,
            isBase64 ? Uint8Array.from(atob(content), (byte) => byte.charCodeAt(0)) : content,
            mediaType,
          );
          setState({ isBusy: false, warnings });
        },
        (error: unknown) => setState({ isBusy: false, error: messageOf(error) }),
      );
    },
  };
}
