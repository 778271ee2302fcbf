import { execFile } from 'node:child_process';
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { promisify } from 'node:util';
import { madeUpAccounts } from '../../../examples/enrich/accounts.js';
import { onMap } from '../../../examples/enrich/on-map.js';
import { createService } from '../../../examples/enrich/server.js';
import { scaled } from '../../data/tables.js';
import type { Cell } from '../../harness/cell.js';
import { halves } from '../../harness/checksum.js';
import { liveMegabytes } from '../../harness/memory.js';
import { BUNDLE_FOLDER, inRepository } from '../../harness/paths.js';
import type { LoadFigures } from '../../service-load.js';
import { measured } from './cells.js';

// The example service on a table and on a Map, under the load of another process.

const ACCOUNTS = scaled(3_000_000);

function loadCell(id: string, title: string, figure: keyof LoadFigures | 'memory'): Cell {
  const unit = figure === 'memory' ? 'MB' : 'ms';
  return measured([`http/${id}`, title], { unit, isolated: ['hashlinq', 'hand'] }, async (name) => {
    const storeOf = name === 'hand' ? onMap : (await import('../../../examples/enrich/on-table.js')).onTable;
    const server = createService(storeOf(madeUpAccounts(0, ACCOUNTS))).listen(0, '127.0.0.1');
    await once(server, 'listening');
    const { port } = server.address() as AddressInfo;
    const command = [inRepository(`${BUNDLE_FOLDER}/service-load.js`), `${port}`, `${ACCOUNTS}`];
    const figures: LoadFigures = JSON.parse((await promisify(execFile)(process.execPath, command)).stdout);
    const value = figure === 'memory' ? await liveMegabytes() : figures[figure];
    server.close();
    return [value, halves(figures.enrichedBytes)];
  });
}

export const httpCells: Cell[] = [
  loadCell('rate', 'The example service: time for each request', 'msPerRequest'),
  loadCell('latency', 'The example service: 99th percentile of enriching', 'percentile99'),
  loadCell('memory', 'The example service: live memory after the load', 'memory'),
];
