import type { VNode } from 'preact';
import { NoPage, PageHead } from '../parts/page-head.js';
import { useLibrary } from '../shell/library.js';
import { historyWords as words } from '../words/history.js';
import { HistoryList } from './history-list.js';

export function HistoryPage(): VNode {
  if (!useLibrary().outline.maySeeHistory) return <NoPage />;
  return (
    <>
      <PageHead title={words.title} about={words.about} />
      <HistoryList pageSize={30} />
    </>
  );
}
