/** The desk, with what only a server has: accounts, the pages that run the library, and their warnings. */
import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { servedAddresses, servedSections } from '../served/served-addresses.js';
import { Desk } from '../desk/desk.js';
import { useLibrary } from '../shell/library.js';
import type { NavigationEntry } from '../shell/navigation.js';
import { AccountMenu } from '../signing-in/account-menu.js';
import { useGate } from '../signing-in/gate.js';
import { catalogueWords } from '../words/catalogue.js';
import { managingWords as words } from '../words/managing.js';
import { ManagingPage, pagesFor } from './managing-page.js';
import { StatusContext, useWatchedStatus } from './status.js';
import { Warnings } from './warnings.js';

const pages = { [servedSections.managing]: ManagingPage };

export function ManagedDesk(): VNode {
  const { access, session } = useGate();
  const { outline } = useLibrary();
  const status = useWatchedStatus();
  // A changed definition may give this person's roles other duties.
  useEffect(() => void access.refresh().catch(() => undefined), [access, outline]);

  const own = pagesFor(session);
  const hasDailyWork = (status.daily?.work.length ?? 0) > 0;
  const entries: NavigationEntry[] = [
    ...(own.length > 0 ? [{ label: words.title, to: servedAddresses.managing(), icon: 'settings' } as const] : []),
    ...own.map(({ part, title, icon, duty }) => {
      const isDaily = duty === 'printouts' && hasDailyWork;
      return { label: title, to: servedAddresses.managing(part), icon, isUnlisted: !isDaily };
    }),
    ...(session.hasPublic
      ? [{ label: catalogueWords.publicCatalogue, to: servedAddresses.catalogue(), icon: 'search' } as const]
      : []),
  ];
  return (
    <StatusContext.Provider value={status}>
      <Desk pages={pages} entries={entries} corner={<AccountMenu />} banner={<Warnings />} />
    </StatusContext.Provider>
  );
}
