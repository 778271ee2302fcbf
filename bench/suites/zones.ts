import { table } from 'hashlinq/columns';
import { scaled } from '../data/tables.js';
import { DAY_MS } from '../data/ticks.js';
import { draw, ROWS } from '../h2o/generate.js';
import type { Cell, Entry, Race, Target } from '../harness/cell.js';
import { flatten } from '../harness/checksum.js';
import { race } from '../harness/race.js';
import { runOtherTableQueries } from '../queries/other-tables.js';

const START = Date.UTC(2024, 0);
const SECONDS = (3 * 365 * DAY_MS) / 1000;

/** The instants are in no order, so neighbours seldom share an offset's span. */
function hourRace(zone?: string): Race {
  const rows = scaled(ROWS);
  const hashlinq = async (): Promise<Entry> => {
    await runOtherTableQueries();
    const events = table({ at: Array.from(draw(rows, SECONDS, 1), (second) => new Date(START + second * 1000)) });
    const run = () =>
      events
        .summarizeBy(
          (e) => e.at.hour(zone),
          (g) => ({ n: g.count() }),
        )
        .toArray();
    return { run, read: flatten };
  };
  return { entrants: { hashlinq, ts: hashlinq }, rows };
}

function cell(name: string, title: string, zone?: string, ...targets: Target[]): Cell {
  return {
    id: `ticks/${name}`,
    title,
    unit: 'ms',
    targets,
    onRequest: ['ts'],
    run: (options) => race(() => hourRace(zone), options),
  };
}

export const zoneCells: Cell[] = [
  cell('hour-in-utc', 'Count 10M instants of three years by their hour in UTC'),
  cell('hour-in-zone', 'The same in New York', 'America/New_York', {
    measure: 'cost',
    bound: 2,
    rival: 'hashlinq',
    rivalCell: 'ticks/hour-in-utc',
  }),
];
