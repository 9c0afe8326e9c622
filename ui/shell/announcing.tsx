/** A line at the foot of the window that says what has just been done. It outlasts a move to another page. */
import { createContext, type VNode } from 'preact';
import { useContext, useEffect } from 'preact/hooks';
import { UndoButton } from './undo-button.js';
import { Icon } from '../parts/icons.js';
import { commonWords } from '../words/common.js';
import { historyWords } from '../words/history.js';

export interface Announcement {
  readonly text: string;
  /** It stays until it is closed. */
  readonly isBad?: boolean;
  /** The entry of the history that it offers to undo. */
  readonly entry?: number;
}

type Announce = (announcement: Announcement | undefined) => void;

const shownMilliseconds = 12_000;

export const AnnounceContext = createContext<Announce>(() => undefined);

export function useAnnounce(): Announce {
  return useContext(AnnounceContext);
}

export function AnnouncementLine({ announcement }: { announcement?: Announcement }): VNode {
  const announce = useAnnounce();
  useEffect(() => {
    const timer =
      !announcement || announcement.isBad ? undefined : setTimeout(() => announce(undefined), shownMilliseconds);
    return () => clearTimeout(timer);
  }, [announcement]);
  return (
    <div class="announcement" role="status">
      {announcement && (
        <div class={announcement.isBad ? 'bad' : 'good'}>
          <Icon name={announcement.isBad ? 'warning' : 'done'} />
          <p>{announcement.text}</p>
          {announcement.entry !== undefined && (
            <UndoButton
              key={announcement.entry}
              entry={announcement.entry}
              onUndone={() => announce({ text: historyWords.undone })}
            />
          )}
          <button type="button" class="plain" aria-label={commonWords.close} onClick={() => announce(undefined)}>
            <Icon name="close" />
          </button>
        </div>
      )}
    </div>
  );
}
