import type { VNode } from 'preact';

/** A heading and its list, or nothing where the list is empty. An indented line is an instance of the one before. */
export function Lines({ title, lines }: { title: string; lines: readonly string[] }): VNode | null {
  if (lines.length === 0) return null;
  return (
    <section class="lines">
      <h2>{title}</h2>
      <ul>
        {lines.map((line, at) => (
          <li key={at} class={line.startsWith(' ') ? 'instance' : undefined}>
            {line}
          </li>
        ))}
      </ul>
    </section>
  );
}
