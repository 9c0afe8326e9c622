import type { ComponentChildren, VNode } from 'preact';
import { shellWords } from '../words/shell.js';

interface PageHeadProps {
  readonly title: string;
  /** A small line over the title, such as a link to where the page belongs. */
  readonly above?: ComponentChildren;
  readonly about?: ComponentChildren;
  /** The page's buttons. */
  readonly children?: ComponentChildren;
}

/** Every page starts with one. The shell takes the window's title from it. */
export function PageHead({ title, above, about, children }: PageHeadProps): VNode {
  return (
    <header class="page-head">
      <div>
        {above && <p class="above">{above}</p>}
        <h1 dir="auto">{title}</h1>
        {about && <p class="quiet">{about}</p>}
      </div>
      {children && <div class="toolbar">{children}</div>}
    </header>
  );
}

export function NoPage(): VNode {
  return <PageHead title={shellWords.noPage} about={shellWords.noPageAdvice} />;
}
