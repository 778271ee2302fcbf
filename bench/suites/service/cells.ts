import { type Cell, type Contestant, type Race, summarize, type Target } from '../../harness/cell.js';
import { checksumOf } from '../../harness/checksum.js';
import { race } from '../../harness/race.js';

type Heading = [id: string, title: string];

export const atMost = (bound: number, rival?: Contestant): Target =>
  rival ? { measure: 'cost', bound, rival } : { measure: 'value', bound };

export function raced([id, title]: Heading, makeRace: () => Promise<Race>, ...targets: Target[]): Cell {
  return { id: `service/${id}`, title, unit: 'ms', targets, run: (options) => race(makeRace, options) };
}

/** A cell in which each contestant takes one figure, in a process of its own. */
export function measured(
  [id, title]: Heading,
  { unit = 'ms', targets = [], isolated = ['hashlinq'] }: Partial<Cell>,
  measure: (name: Contestant) => Promise<[figure: number, result: ArrayLike<number>]>,
): Cell {
  return {
    id: `service/${id}`,
    title,
    unit,
    targets,
    isolated,
    async run({ contestants: [name] }) {
      const [figure, result] = await measure(name);
      return { [name]: summarize([figure], checksumOf(result)) };
    },
  };
}
