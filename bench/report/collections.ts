import { readFileSync } from 'node:fs';
import type { Result } from '../collections/measure.js';
import { formatNumber, formatRatio } from '../harness/format.js';
import { table } from './markdown.js';

interface CollectionResults {
  readonly machine: { readonly node: string; readonly cpu: string };
  readonly peers: Record<string, string>;
  readonly results: readonly Result[];
}

const TARGET = 0.9;

function describe({ medians, fastestPeer, ratio }: Result): string {
  const speedUp = ratio >= TARGET ? formatRatio(ratio) : `**${formatRatio(ratio)} ✗**`;
  return `${formatNumber(medians.hashlinq)} ms, ${speedUp} ${fastestPeer}`;
}

/** A row per operation and a column per size, from the file that `npm run bench:collections` writes. */
export function collectionFigures(file: string): string {
  const { machine, peers, results }: CollectionResults = JSON.parse(readFileSync(file, 'utf8'));
  const sizes = [...new Set(results.map(({ size }) => size))];
  const rows = [...new Set(results.map(({ name }) => name))].map((name) => [
    name,
    ...sizes.map((size) => {
      const result = results.find((each) => each.name === name && each.size === size);
      return result ? describe(result) : '–';
    }),
  ]);
  const versions = Object.entries(peers).map(([name, version]) => `${name} ${version}`);
  return [
    `Each figure is hashlinq's time and its speed-up over the fastest peer; the target is ${TARGET}×.`,
    `Node ${machine.node}, ${machine.cpu}. Peers: ${versions.join(', ')}.`,
    '',
    table(['operation', ...sizes.map((size) => `${size.toLocaleString('en')} items`)], rows, 3),
  ].join('\n');
}
