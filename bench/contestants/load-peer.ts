import { pathToFileURL } from 'node:url';
import { inRepository } from '../harness/paths.js';

// biome-ignore lint/suspicious/noExplicitAny: the peers and their types are not part of the root install
export type Untyped = any;

/** Imports a package from bench/peers. */
export async function loadPeer(name: string): Promise<Untyped> {
  const { load } = await import(pathToFileURL(inRepository('bench/peers/load.js')).href);
  return load(name);
}
