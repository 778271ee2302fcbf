import { clients, orders } from './data.js';
import { spy } from './kernel-spy.js';

const id = (row) => row.id;
const email = (row) => row.email;
const cityAndId = (row) => [row.city, row.id];
const pair = (order, client) => `${order.row}:${client.row}`;

/** What every runtime runs, with the three entries loaded in its own way and the default engine setting. */
export async function scenario(
  { Dictionary, engineStatus, from, StringComparer },
  { joinIndices, table },
  { fromBatches },
) {
  const queries = {
    intJoin: () => from(orders).join(clients, id, id, pair).toArray(),
    ignoreCaseJoin: () => from(orders).join(clients, email, email, pair, StringComparer.ordinalIgnoreCase).toArray(),
    tupleJoin: () => from(orders).join(clients, cityAndId, cityAndId, pair).toArray(),
    columnJoin() {
      const { left, right } = joinIndices(Int32Array.from(orders, id), Int32Array.from(clients, id));
      return Array.from(left, (row, i) => `${row}:${right[i]}`);
    },
    tableJoin: () =>
      table(orders)
        .where((order) => order.row.ge(0))
        .join(table(clients), id, id, (order, client) => ({ order: order.row, client: client.row }))
        .toArray()
        .map(({ order, client }) => `${order}:${client}`),
    streamJoin: () => fromBatches(from(orders).chunk(2_000)).join(clients, id, id, pair).toArray(),
    sort: () =>
      from(orders)
        .orderBy((order) => order.amount)
        .select((order) => order.row)
        .toArray(),
  };
  const jobs = {};
  for (const [name, query] of Object.entries(queries)) {
    spy.calls = 0;
    jobs[name] = { result: (await query()).join(), kernelCalls: spy.calls };
  }
  const dictionary = new Dictionary(orders.map((order) => [[order.city, order.row], order]));
  return { status: engineStatus(), dictionaryEngine: dictionary.engine, jobs };
}
