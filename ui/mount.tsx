import { render } from 'preact';
import type { Views } from '../runtime/views/views.js';
import { Forms } from './forms.js';
import { Records } from './records.js';
import { Reports } from './reports.js';
import { TimelinePanel } from './timeline-panel.js';
import { Workspace } from './workspace.js';

/** Fills `element` with the forms, records, timeline and reports. They need views.css. */
export function mount(element: HTMLElement, views: Views): void {
  const panels = [
    { name: 'Forms', content: <Forms /> },
    { name: 'Records', content: <Records /> },
    { name: 'Timeline', content: <TimelinePanel /> },
    { name: 'Reports', content: <Reports /> },
  ];
  render(<Workspace views={views} panels={panels} />, element);
}
