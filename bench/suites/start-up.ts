import { execFileSync } from 'node:child_process';
import { BUILDS, type Cell, type Contestant, type Outcomes, summarize } from '../harness/cell.js';
import { checksumOf } from '../harness/checksum.js';
import { BUNDLE_FOLDER, folderOf, inRepository } from '../harness/paths.js';

const STARTS = 9;
const STARTED_ENGINES: Partial<Record<Contestant, string>> = {
  hashlinq: 'auto',
  against: 'auto',
  page: 'auto',
  ts: 'js',
  wasm: 'wasm',
};

function startProcess(name: Contestant): { ms: number; results: number[] } {
  const command = [
    inRepository(`${BUILDS.includes(name) ? folderOf(name) : BUNDLE_FOLDER}/first-query.js`),
    STARTED_ENGINES[name]!,
  ];
  return JSON.parse(execFileSync(process.execPath, command, { encoding: 'utf8' }));
}

export const startUpCell: Cell = {
  id: 'startup/100/int',
  unit: 'ms',
  targets: [{ measure: 'value', bound: 19 }],
  async run({ contestants }) {
    const names = contestants.filter((name) => name in STARTED_ENGINES);
    const rounds = Array.from({ length: STARTS }, () => names.map(startProcess));
    const outcomes: Outcomes = {};
    for (const [i, name] of names.entries()) {
      const times = rounds.map((round) => round[i].ms);
      outcomes[name] = summarize(times, checksumOf(rounds[0][i].results));
    }
    return outcomes;
  },
};
