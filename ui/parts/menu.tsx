import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { Icon, type IconName } from './icons.js';

interface MenuProps {
  readonly label: string;
  readonly icon: IconName;
  readonly isBusy?: boolean;
  readonly children: ComponentChildren;
}

/** A button that drops a few more controls. It closes at Escape, at a click outside it, or once a button in it is pressed. */
export function Menu({ label, icon, isBusy, children }: MenuProps): VNode {
  const [isOpen, setOpen] = useState(false);
  const holder = useRef<HTMLDivElement>(null);

  useEffect(() => {
    const leave = ({ target }: Event): void => void (holder.current?.contains(target as Node) || setOpen(false));
    const events = isOpen ? ['pointerdown', 'focusin'] : [];
    for (const event of events) document.addEventListener(event, leave);
    return () => events.forEach((event) => document.removeEventListener(event, leave));
  }, [isOpen]);

  function close(): void {
    setOpen(false);
    holder.current?.querySelector('button')?.focus();
  }

  return (
    <div ref={holder} class="dropping-menu" onKeyDown={({ key }) => key === 'Escape' && close()}>
      <button type="button" aria-expanded={isOpen} aria-busy={isBusy} onClick={() => setOpen(!isOpen)}>
        <Icon name={icon} /> {label}
      </button>
      {isOpen && (
        <div role="group" aria-label={label} onClick={({ target }) => (target as Element).closest('button') && close()}>
          {children}
        </div>
      )}
    </div>
  );
}
