import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { loadAirports, loadFlights, loadZipCodes } from '../../examples/support/data.js';
import { report } from '../../examples/support/report.js';
import { medianTimes } from '../../examples/support/timing.js';
import { describeEngines } from '../support/engines.js';

// The expected figures come from SQLite, run on the same files as read by Python's csv and json modules.
const CORRIDORS = [
  ['CA', 'CA', 925],
  ['TX', 'TX', 847],
  ['FL', 'FL', 239],
  ['AZ', 'CA', 224],
  ['CA', 'AZ', 213],
  ['TX', 'CA', 198],
] as const;
// With a join that respects case, Texas has 1220.
const STATES = [
  { state: 'TX', zipCodes: 1225 },
  { state: 'CA', zipCodes: 1055 },
  { state: 'FL', zipCodes: 675 },
  { state: 'NY', zipCodes: 483 },
  { state: 'OH', zipCodes: 427 },
];

const tables = { flights: loadFlights(), airports: loadAirports(), zipCodes: loadZipCodes() };
const lines: string[] = [];
let example: typeof import('../../examples/flights.js');

beforeAll(async () => {
  vi.spyOn(console, 'log').mockImplementation((text) => lines.push(text));
  example = await import('../../examples/flights.js');
}, 60_000);
afterAll(() => vi.restoreAllMocks());

describeEngines('the queries of the flights example', () => {
  it('ranks the corridors between states', () => {
    const rows = example.busiestCorridors(tables);
    expect(rows).toHaveLength(10);
    expect(rows.slice(0, CORRIDORS.length)).toEqual(CORRIDORS.map(([from, to, flights]) => ({ from, to, flights })));
  });

  it('joins zip codes to airports ignoring case', () => {
    expect(example.bestServedStates(tables).slice(0, STATES.length)).toEqual(STATES);
  });
});

describe('the output of the flights example', () => {
  it('has the engine, the tables, both times and the credit', () => {
    const output = lines.join('\n');
    expect(output).toContain('Engine: WebAssembly SIMD');
    expect(output).toMatch(/^ +CA +CA +925$/m);
    expect(output).toMatch(/^ +TX +1225$/m);
    expect(output.match(/hashlinq \d+\.\d+ ms, Map \d+\.\d+ ms/g)).toHaveLength(2);
    expect(output).toContain('GeoNames');
  });

  it('prints nothing when the two versions of a query disagree', () => {
    const printed = lines.length;
    const [one, other] = [1, 2].map((n) => () => [{ n }]);
    expect(() => report('title', null, one, other)).toThrow(/deep-equal/);
    expect(lines).toHaveLength(printed);
  });

  it('gives the median of each job, without the warm-up', () => {
    let now = 0;
    const clock = vi.spyOn(performance, 'now').mockImplementation(() => now);
    const taking = (times: number[]) => () => (now += times.shift()!);
    const medians = medianTimes([taking([900, 900, 900, 500, 30, 40]), taking([20, 20, 20, 70, 90, 80])], 3);
    clock.mockRestore();
    expect(medians).toEqual([40, 80]);
  });
});
