/** The desk's own pages, by the section of their address. */
import type { ComponentType, VNode } from 'preact';
import { Forms } from '../forms.js';
import { PageHead } from '../parts/page-head.js';
import { Records } from '../records.js';
import { Reports } from '../reports.js';
import { TimelinePanel } from '../timeline-panel.js';
import { shellWords as words } from '../words/shell.js';
import { Workspace } from '../workspace.js';
import { useLibrary } from './library.js';

export function NoPage(): VNode {
  return <PageHead title={words.noPage} about={words.noPageAdvice} />;
}

function Panels(): VNode {
  const panels = [
    { name: 'Forms', content: <Forms /> },
    { name: 'Records', content: <Records /> },
    { name: 'Timeline', content: <TimelinePanel /> },
    { name: 'Reports', content: <Reports /> },
  ];
  return <Workspace views={useLibrary().views} panels={panels} />;
}

export const deskPages: Readonly<Record<string, ComponentType>> = {
  '': Panels,
  do: Panels,
  files: Panels,
  reports: Panels,
};
