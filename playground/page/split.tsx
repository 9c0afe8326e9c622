/** Two panes with a divider that can be dragged, or moved with the arrow keys. A narrow window stacks them. */
import type { TargetedKeyboardEvent, TargetedPointerEvent, VNode } from 'preact';
import { useState } from 'preact/hooks';
import { useMedia } from './use-media.js';

const leastPercent = 10;
const mostPercent = 80;
const steps: Record<string, number> = { ArrowLeft: -2, ArrowUp: -2, ArrowRight: 2, ArrowDown: 2 };

export function Split({ children: [first, second] }: { children: [VNode, VNode] }): VNode {
  const isStacked = useMedia('(width < 1000px)');
  const [chosen, setChosen] = useState<number>();
  const percent = chosen ?? (isStacked ? 30 : 41);
  const move = (to: number): void => setChosen(Math.min(Math.max(to, leastPercent), mostPercent));

  function drag({ currentTarget, pointerId, clientX, clientY }: TargetedPointerEvent<HTMLElement>): void {
    if (!currentTarget.hasPointerCapture(pointerId)) return;
    const { left, top, width, height } = currentTarget.parentElement!.getBoundingClientRect();
    move(100 * (isStacked ? (clientY - top) / height : (clientX - left) / width));
  }

  function step(event: TargetedKeyboardEvent<HTMLElement>): void {
    if (event.key in steps) move(percent + steps[event.key]);
  }

  return (
    <main class={isStacked ? 'split stacked' : 'split'} style={{ '--first': `${percent}%` }}>
      {first}
      <div
        role="separator"
        aria-label="Size of the editor"
        aria-orientation={isStacked ? 'horizontal' : 'vertical'}
        aria-valuenow={Math.round(percent)}
        aria-valuemin={leastPercent}
        aria-valuemax={mostPercent}
        tabIndex={0}
        onPointerDown={({ currentTarget, pointerId }) => currentTarget.setPointerCapture(pointerId)}
        onPointerMove={drag}
        onKeyDown={step}
      />
      {second}
    </main>
  );
}
