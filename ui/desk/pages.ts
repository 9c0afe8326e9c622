/** The desk's own pages, by the section of their address. */
import type { ComponentType } from 'preact';
import { CounterPage } from '../counter/counter-page.js';
import { SearchPage } from '../finding/search-page.js';
import { HistoryPage } from '../history/history-page.js';
import { FilePage } from '../records/file-page.js';
import { NewRecordPage } from '../records/new-record-page.js';
import { ReportsPage } from '../reports/reports-page.js';
import { HomePage } from './home-page.js';

export const deskPages: Readonly<Record<string, ComponentType>> = {
  '': HomePage,
  do: CounterPage,
  files: FilePage,
  new: NewRecordPage,
  reports: ReportsPage,
  search: SearchPage,
  history: HistoryPage,
};
