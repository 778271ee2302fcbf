import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const folder = new URL('peers/', import.meta.url);
const readJson = (path: string) => JSON.parse(readFileSync(new URL(path, folder), 'utf8'));

export const peerVersions: Record<string, string> = readJson('package.json').dependencies;

function isInstalled([name, version]: [string, string]): boolean {
  const manifest = `node_modules/${name}/package.json`;
  return existsSync(new URL(manifest, folder)) && readJson(manifest).version === version;
}

if (!Object.entries(peerVersions).every(isInstalled)) {
  console.error('Installing the peers in bench/collections/peers');
  execSync('npm ci --no-audit --no-fund', { cwd: folder, stdio: ['ignore', 2, 2] });
}

const requirePeer = createRequire(new URL('package.json', folder));

export const Denque = requirePeer('denque');
export const mnemonist = requirePeer('mnemonist');
export const sdsl = requirePeer('js-sdsl');
export const SortedBTree = requirePeer('sorted-btree').default;
