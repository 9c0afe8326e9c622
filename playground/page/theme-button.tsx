/** Light or dark. The page follows the system until the other is chosen. */
import { editor } from 'monaco-editor';
import type { VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { Icon } from '../../ui/parts/icons.js';
import { useMedia } from './use-media.js';

const storageKey = 'carrel-theme';

/** A browser that is set to keep nothing throws at any mention of its storage. */
function storage(): Storage | undefined {
  try {
    return localStorage;
  } catch {
    return undefined;
  }
}

export function ThemeButton(): VNode {
  const usual = useMedia('(prefers-color-scheme: dark)') ? 'dark' : 'light';
  const [chosen, setChosen] = useState(() => storage()?.getItem(storageKey));
  const theme = chosen === 'light' || chosen === 'dark' ? chosen : usual;
  const other = theme === 'dark' ? 'light' : 'dark';
  useLayoutEffect(() => {
    document.documentElement.dataset.theme = theme;
    editor.setTheme(theme);
  }, [theme]);

  function swap(): void {
    const choice = other === usual ? '' : other;
    storage()?.setItem(storageKey, choice);
    setChosen(choice);
  }

  const label = `Use the ${other} theme`;
  return (
    <button type="button" class="plain" aria-label={label} title={label} onClick={swap}>
      <Icon name={other} />
    </button>
  );
}
