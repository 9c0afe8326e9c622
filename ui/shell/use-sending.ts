import { useRef, useState } from 'preact/hooks';
import type { Ran } from '../../runtime/views/views.js';
import { messageOf } from '../parts/use-answer.js';
import { useLibrary } from './library.js';
import { newRequestId } from './remote-views.js';

interface Sending {
  readonly isBusy: boolean;
  /** Why the last request got no answer. */
  readonly failure?: string;
  /** Gives nothing if it is busy already, or if no answer came. `request` is plain JSON that says what is asked. */
  send(request: unknown, ask: (requestId: string) => Promise<Ran>): Promise<Ran | undefined>;
}

/** Sends one request at a time. One whose answer never came keeps its id, so that sending it again cannot run it twice. */
export function useSending(): Sending {
  const { noteChanges } = useLibrary();
  const [state, setState] = useState<Omit<Sending, 'send'>>({ isBusy: false });
  const isBusy = useRef(false);
  const unanswered = useRef<{ readonly body: string; readonly id: string }>(undefined);

  const send: Sending['send'] = async (request, ask) => {
    if (isBusy.current) return undefined;
    isBusy.current = true;
    setState({ isBusy: true });
    const body = JSON.stringify(request);
    if (unanswered.current?.body !== body) unanswered.current = { body, id: newRequestId() };
    try {
      const ran = await ask(unanswered.current.id);
      unanswered.current = undefined;
      noteChanges(ran.changes);
      setState({ isBusy: false });
      return ran;
    } catch (error) {
      setState({ isBusy: false, failure: messageOf(error) });
      return undefined;
    } finally {
      isBusy.current = false;
    }
  };
  return { ...state, send };
}
