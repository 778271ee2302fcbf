// What every runtime runs of hashlinq/parallel, with the entries loaded in its own way.

const ROWS = 400_000;
/** On a busy machine, the calling thread may be done before a worker has woken. */
const MAX_ROUNDS = 100;

/** The board of each task that a worker was told of. src/parallel/board.ts draws it. */
const boards = [];

function watchWorkers() {
  const Worker = globalThis.process?.getBuiltinModule?.('node:worker_threads')?.Worker ?? globalThis.Worker;
  if (Worker === undefined) return;
  const { postMessage } = Worker.prototype;
  Worker.prototype.postMessage = function (request) {
    boards.push(request.cells);
    postMessage.call(this, request);
  };
}

/** Only a worker that has finished a span leaves a state above 1, which is the address of its reply. */
function hasReply(board) {
  const units = (board.length - 2) / 3;
  return board.subarray(2 + units, 2 + units * 2).some((state) => state > 1);
}

function makeQueries(table) {
  const column = (length, make) => Array.from({ length }, (_, row) => make(row));
  const sales = table({
    client: column(ROWS, (row) => ((row * 31) % 6_000) * 7919),
    city: column(ROWS, (row) => ['Oslo', 'Zürich', 'Αθήνα', '東京'][row % 4] + (row % 50)),
    amount: column(ROWS, (row) => ((row * 7717) % 99_991) / 7),
  });
  const clients = table({ id: column(5_000, (row) => row * 7919), name: column(5_000, (row) => `rené ${row}`) });
  return {
    summary: sales.summarizeBy(
      (sale) => sale.city,
      (group) => ({ sum: group.sum((sale) => sale.amount.sqrt()), middle: group.median((sale) => sale.amount) }),
    ),
    join: sales
      .join(
        clients,
        (sale) => sale.client,
        (client) => client.id,
        (sale, client) => ({ name: client.name, share: sale.amount.plus(client.id).sqrt().modulo(1) }),
      )
      .where((row) => row.share.lt(0.01)),
    sort: sales
      .orderBy((sale) => sale.amount)
      .thenBy((sale) => sale.city)
      .skip(ROWS - 1_000),
  };
}

/** Runs a query until a worker has helped, or none is asked to. Says who gave the right rows. */
async function whoServes(query, expected) {
  for (let round = 0; round < MAX_ROUNDS; round++) {
    boards.length = 0;
    if (JSON.stringify(await query()) !== expected) return 'wrong rows';
    if (boards.length === 0) return 'caller';
    if (boards.some(hasReply)) return 'workers';
  }
  return 'no reply';
}

/** It leaves the workers running. */
export async function onThreads({ engineStatus }, { table }, { useThreads }) {
  watchWorkers();
  const queries = Object.entries(makeQueries(table));
  const expected = queries.map(([, query]) => JSON.stringify(query.toArray()));
  const report = { byDefault: await useThreads(), threads: await useThreads(3), toArray: {}, toArrayAsync: {} };
  for (const method of ['toArray', 'toArrayAsync']) {
    for (const [i, [name, query]] of queries.entries()) {
      report[method][name] = await whoServes(() => query[method](), expected[i]);
    }
  }
  return { ...report, status: engineStatus() };
}
