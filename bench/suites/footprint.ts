import { execFileSync } from 'node:child_process';
import { Dictionary } from 'hashlinq';
import { scatter } from '../data/random.js';
import { scaled } from '../data/tables.js';
import { type Cell, type Contestant, type Outcomes, summarize } from '../harness/cell.js';
import { checksumOf } from '../harness/checksum.js';
import { liveMegabytes } from '../harness/memory.js';
import { inRepository } from '../harness/paths.js';
import { useEngineOf } from '../harness/race.js';

const dictionaryMemory: Cell = {
  id: 'memory/1M/int',
  unit: 'MB',
  targets: [{ measure: 'cost', bound: 1, rival: 'hand' }],
  isolated: ['hashlinq', 'ts', 'hand'],
  async run({ contestants: [name] }) {
    useEngineOf(name);
    const count = scaled(1e6);
    const before = await liveMegabytes();
    const table = name === 'hand' ? new Map<number, number>() : new Dictionary<number, number>();
    for (let id = 0; id < count; id++) table.set(scatter(id), id);
    const size = (await liveMegabytes()) - before;
    return { [name]: summarize([size], checksumOf([...table.keys(), ...table.values()])) };
  },
};

const STARTS = 9;
const STARTED_ENGINES: Partial<Record<Contestant, string>> = { hashlinq: 'auto', ts: 'js', wasm: 'wasm' };

function startProcess(name: Contestant): { ms: number; results: number[] } {
  const command = [inRepository('build/bench/first-query.js'), STARTED_ENGINES[name]!];
  return JSON.parse(execFileSync(process.execPath, command, { encoding: 'utf8' }));
}

const startUp: Cell = {
  id: 'startup/100/int',
  unit: 'ms',
  targets: [{ measure: 'value', bound: 15 }],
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

export const footprintCells: Cell[] = [dictionaryMemory, startUp];
