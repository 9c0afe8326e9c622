import type { ComponentChildren, VNode } from 'preact';
import { PageHead } from '../parts/page-head.js';
import { servedAddresses } from '../served/served-addresses.js';
import { Link } from '../shell/router.js';
import { managingWords } from '../words/managing.js';

export function ManagingHead(props: { title: string; about?: string; children?: ComponentChildren }): VNode {
  return <PageHead {...props} above={<Link to={servedAddresses.managing()}>{managingWords.title}</Link>} />;
}
