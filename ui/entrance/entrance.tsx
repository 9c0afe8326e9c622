/** Chooses among the desk, the public catalogue and signing in, by who is there and the address. */
import type { VNode } from 'preact';
import { useLayoutEffect, useMemo, useState } from 'preact/hooks';
import { callerMark } from '../../runtime/views/session.js';
import { Catalogue } from '../catalogue/catalogue.js';
import { ManagedDesk } from '../managing/managed-desk.js';
import { Empty } from '../parts/parts.js';
import { addresses } from '../shell/addresses.js';
import { Library } from '../shell/library.js';
import { Link, useRouter } from '../shell/router.js';
import { useGate } from '../signing-in/gate.js';
import { LapsedSession, SignInPage } from '../signing-in/sign-in-page.js';
import { catalogueWords } from '../words/catalogue.js';
import { signingInWords as words } from '../words/signing-in.js';
import { servedAddresses, servedSections } from '../served/served-addresses.js';
import { servedViews } from '../served/served-views.js';

function StaffCatalogue(): VNode {
  const toDesk = <Link to={addresses.home}>{catalogueWords.toDesk}</Link>;
  return (
    <Catalogue
      corner={() => toDesk}
      otherwise={
        <main class="catalogue">
          <Empty title={catalogueWords.noCatalogue}>{toDesk}</Empty>
        </main>
      }
    />
  );
}

/** What is half typed at the desk lives in the Library, so that stays while the catalogue is looked at. */
function Workplace(): VNode {
  const { connection, session } = useGate();
  const { address, rewrite } = useRouter();
  const views = useMemo(() => servedViews(connection), [connection]);
  const hasPassedThrough = address.section === servedSections.signIn || address.section === servedSections.services;
  useLayoutEffect(() => void (hasPassedThrough && rewrite(addresses.home)), [hasPassedThrough, rewrite]);
  return (
    <Library views={views}>
      {address.section === servedSections.catalogue && session.hasPublic ? <StaffCatalogue /> : <ManagedDesk />}
    </Library>
  );
}

/** An address at the desk is most likely a bookmark of the staff's, so it asks them to sign in. */
function PublicEntrance(): VNode {
  const { section } = useRouter().address;
  const [isAtDesk, setAtDesk] = useState(false);
  useLayoutEffect(() => {
    if (section === servedSections.services) setAtDesk(true);
    if (section === servedSections.catalogue || section === servedSections.signIn) setAtDesk(false);
  }, [section]);

  const isAway = section === servedSections.catalogue || section === servedSections.signIn;
  if (isAtDesk && !isAway) return <Workplace />;
  const signIn = (
    <SignInPage>
      <Link to={servedAddresses.catalogue()}>{words.asVisitor}</Link>
    </SignInPage>
  );
  if (section !== '' && section !== servedSections.catalogue) return signIn;
  const corner = (offersMore: boolean): VNode => (
    <>
      {offersMore && <Link to={servedAddresses.services}>{catalogueWords.services}</Link>}
      <Link to={servedAddresses.signIn}>{words.signIn}</Link>
    </>
  );
  return <Catalogue corner={corner} otherwise={<ToServices />} />;
}

function ToServices(): null {
  const { rewrite } = useRouter();
  useLayoutEffect(() => rewrite(servedAddresses.services), []);
  return null;
}

export function Entrance(): VNode {
  const { session, hasLapsed } = useGate();
  if (session.access === 'none') return <SignInPage />;
  if (session.access === 'public') return <PublicEntrance />;
  return (
    <>
      <Workplace key={callerMark(session)} />
      {hasLapsed && <LapsedSession />}
    </>
  );
}
