import { expect } from 'vitest';
import { clients, orders } from '../app/data.js';

/** What app/scenario.js returns. */
export interface Report {
  readonly status: { readonly wasm: boolean; readonly reason?: string };
  readonly dictionaryEngine: string;
  readonly jobs: Record<string, { readonly result: string; readonly kernelCalls: number }>;
}

type Client = (typeof clients)[number];

/** The right answer of a join, as `order:client` positions. */
function joinWithMap(key: (row: Pick<Client, 'id' | 'email' | 'city'>) => unknown): string {
  const byKey = new Map(clients.map((client) => [key(client), client]));
  return orders
    .filter((order) => byKey.has(key(order)))
    .map((order) => `${order.row}:${byKey.get(key(order))!.row}`)
    .join();
}

const byId = joinWithMap((row) => row.id);
const EXPECTED = {
  intJoin: byId,
  ignoreCaseJoin: joinWithMap((row) => row.email.toUpperCase()),
  tupleJoin: joinWithMap((row) => `${row.city}|${row.id}`),
  columnJoin: byId,
  tableJoin: byId,
  streamJoin: byId,
  sort: [...orders]
    .sort((a, b) => a.amount - b.amount)
    .map((order) => order.row)
    .join(),
};

/** More than it takes to set up a table, and fewer than the blocks that the orders fill. */
const CALLS_OF_A_JOIN = 10;

export function expectRightResults(report: Report): void {
  for (const [name, expected] of Object.entries(EXPECTED)) {
    expect(report.jobs[name].result === expected, `${name} gives the right rows`).toBe(true);
  }
}

export function expectServedByKernel(report: Report): void {
  expect(report.status).toEqual({ wasm: true });
  expectRightResults(report);
  expect(report.dictionaryEngine).toBe('wasm');
  for (const [name, { kernelCalls }] of Object.entries(report.jobs)) {
    expect(kernelCalls, `${name} calls the kernel`).toBeGreaterThan(name === 'sort' ? 2 : CALLS_OF_A_JOIN);
  }
}

export function expectServedByTypeScript(report: Report, reason: RegExp): void {
  expect(report.status).toEqual({ wasm: false, reason: expect.stringMatching(reason) });
  expectRightResults(report);
  expect(report.dictionaryEngine).toBe('js');
  for (const [name, { kernelCalls }] of Object.entries(report.jobs)) expect(kernelCalls, name).toBe(0);
}
