import { createRequire } from 'node:module';
import type { Untyped } from '../../contestants/load-peer.js';
import { inRepository } from '../../harness/paths.js';

export let Denque: Untyped;
export let mnemonist: Untyped;
export let sdsl: Untyped;
export let SortedBTree: Untyped;

/** Not at import, since all the other cells run without bench/peers. */
export function loadCollectionPeers(): void {
  const require = createRequire(inRepository('bench/peers/load.js'));
  Denque = require('denque');
  mnemonist = require('mnemonist');
  sdsl = require('js-sdsl');
  SortedBTree = require('sorted-btree').default;
}
