/**
 * A scanner is a keyboard that types without looking. Wherever the focus is, its keys are steered into the page's own
 * box, or failing that into the one box. Nothing here depends on how fast they come.
 */
import { createContext } from 'preact';
import { useContext, useLayoutEffect, useRef } from 'preact/hooks';
import { VisibleContext } from '../parts/use-answer.js';

export interface ScanTaker {
  /** Takes the focus as the page opens. */
  start?(): void;
  /** Puts the focus in the box where a scan belongs. */
  aim?(): void;
  /** Takes a whole scan that was made while a dialog was open, and says whether it could. */
  take?(text: string): boolean;
}

export interface ScanTakers {
  page?: ScanTaker;
  box?: ScanTaker;
}

export const ScanContext = createContext<ScanTakers>({});

export function useScans(taker: ScanTaker, role: keyof ScanTakers = 'page'): void {
  const takers = useContext(ScanContext);
  useLayoutEffect(() => {
    takers[role] = taker;
    return () => {
      if (takers[role] === taker) takers[role] = undefined;
    };
  });
}

/** Keys that are pressed outside the desk, as in the playground's editor, are not its business. */
function useKeys(listener: (event: KeyboardEvent, target: Element) => void): void {
  const isVisible = useContext(VisibleContext);
  const latest = useRef(listener);
  latest.current = listener;
  useLayoutEffect(() => {
    function onKeyDown(event: KeyboardEvent): void {
      const { target } = event;
      if (target instanceof Element && (target === document.body || target.closest('.desk')))
        latest.current(event, target);
    }
    if (isVisible) document.addEventListener('keydown', onKeyDown, true);
    return () => document.removeEventListener('keydown', onKeyDown, true);
  }, [isVisible]);
}

/** `key` is such as `F9`, or `Control+p`, for which the Command key will do too. */
export function useKey(key: string, act: () => void): void {
  useKeys((event) => {
    const pressed = `${event.ctrlKey || event.metaKey ? 'Control+' : ''}${event.key}`;
    if (pressed !== key || event.altKey || event.shiftKey || document.querySelector('dialog[open]')) return;
    event.preventDefault();
    act();
  });
}

function isCharacter(event: KeyboardEvent): boolean {
  const isCommand = (event.ctrlKey || event.metaKey || event.altKey) && !event.getModifierState('AltGraph');
  return [...event.key].length === 1 && !isCommand;
}

export function useStrayTyping(takers: ScanTakers): void {
  const heard = useRef('');
  useKeys((event, target) => {
    const takesText = target.matches('textarea, select, input:not([type=checkbox], [type=radio], [type=file])');
    const isInDialog = document.querySelector('dialog[open]') !== null;
    const text = heard.current;
    if (takesText || !isInDialog || event.key === 'Tab' || event.key === 'Enter') heard.current = '';
    if (takesText) return;
    // A space by itself presses a button.
    if (isCharacter(event) && (event.key !== ' ' || heard.current !== '')) {
      if (!isInDialog) return (takers.page?.aim ?? takers.box?.aim)?.();
      heard.current += event.key;
      event.preventDefault();
    } else if (isInDialog && event.key === 'Enter' && text !== '') {
      // A scanner's Enter must not answer the dialog's question.
      event.preventDefault();
      if (!takers.page?.take?.(text)) takers.box?.take?.(text);
    }
  });
}
