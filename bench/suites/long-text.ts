// Keys such as stack traces and user agents: many rows share a few long strings.
import { from } from 'hashlinq';
import { groupIds, sortIndices } from 'hashlinq/columns';
import { seededRandom } from '../data/random.js';
import { shared } from '../data/shared.js';
import { scaled } from '../data/tables.js';
import { type Cell, summarize, type Target } from '../harness/cell.js';
import { checksumOf } from '../harness/checksum.js';
import { liveMegabytes } from '../harness/memory.js';
import { race } from '../harness/race.js';

const TEXTS = 200;

interface Input {
  readonly rows: { readonly text: string; readonly id: number }[];
  readonly column: string[];
}

type Way = (input: Input) => ArrayLike<number>;

function generate(length: number): Input {
  const random = seededRandom(length);
  const letter = (): string => String.fromCharCode(97 + random() * 26);
  const texts = Array.from({ length: TEXTS }, () => `Error: ${Array.from({ length: length - 7 }, letter).join('')}`);
  const column = Array.from({ length: scaled(500_000) }, () => texts[Math.floor(random() * TEXTS)]);
  return { rows: column.map((text, id) => ({ text, id })), column };
}

const byText = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);

function countByHand({ rows }: Input): number[] {
  const counts = new Map<string, number>();
  for (let i = 0; i < rows.length; i++) counts.set(rows[i].text, (counts.get(rows[i].text) ?? 0) + 1);
  return [...counts.values()];
}

function numberByHand({ column }: Input): Int32Array {
  const known = new Map<string, number>();
  const ids = new Int32Array(column.length);
  for (let i = 0; i < column.length; i++) {
    const id = known.get(column[i]);
    ids[i] = id ?? known.size;
    if (id === undefined) known.set(column[i], known.size);
  }
  return ids;
}

// biome-ignore format: a query to a line
const JOBS: Record<string, { hashlinq: Way; hand: Way }> = {
  orderBy: {
    hashlinq: ({ rows }) => from(rows).orderBy((row) => row.text).toArray().map((row) => row.id),
    hand: ({ rows }) => rows.slice().sort((a, b) => byText(a.text, b.text)).map((row) => row.id),
  },
  countBy: {
    hashlinq: ({ rows }) => from(rows).countBy((row) => row.text).select(([, count]) => count).toArray(),
    hand: countByHand,
  },
  sortIndices: {
    hashlinq: ({ column }) => sortIndices(column),
    hand: ({ column }) => column.map((_, row) => row).sort((a, b) => byText(column[a], column[b])),
  },
  groupIds: { hashlinq: ({ column }) => groupIds(column).ids, hand: numberByHand },
};

const targets: Target[] = [{ measure: 'cost', bound: 2, rival: 'hand' }];

function time(job: string, length: number): Cell {
  const makeRace = () => {
    const input = shared(`text ${length}`, () => generate(length));
    const enter = (way: Way) => () => ({ run: () => way(input), read: (result: ArrayLike<number>) => result });
    return { entrants: { hashlinq: enter(JOBS[job].hashlinq), hand: enter(JOBS[job].hand) }, rows: input.rows.length };
  };
  return {
    id: `text/${job}/${length}`,
    title: `\`${job}\``,
    unit: 'ms',
    targets,
    run: (options) => race(makeRace, options),
  };
}

/** How far the job raises the peak of a process's resident memory above what it held before. */
function memory(job: string, length: number): Cell {
  return {
    id: `text/${job}-memory/${length}`,
    title: `The memory of \`${job}\``,
    unit: 'MB',
    targets,
    isolated: ['hashlinq', 'hand'],
    async run({ contestants: [name] }) {
      const input = generate(length);
      await liveMegabytes();
      const before = process.memoryUsage.rss();
      const result = JOBS[job][name as 'hashlinq' | 'hand'](input);
      const megabytes = (process.resourceUsage().maxRSS * 1024 - before) / 1e6;
      return { [name]: summarize([megabytes], checksumOf(result)) };
    },
  };
}

export const longTextCells: Cell[] = Object.keys(JOBS).flatMap((job) => [
  ...[30, 200, 2000, 20_000].map((length) => time(job, length)),
  // Counting and numbering need too little memory to tell it from the runtime's own.
  ...(/order|sort/.test(job) ? [200, 2000] : []).map((length) => memory(job, length)),
]);
