// An HTTP service on a table of accounts. It enriches batches of events, takes new accounts, and answers summaries.
// With --map it is the same service on a Map.
//
//   npm run build && npx tsx examples/enrich-service.ts [--accounts 3000000] [--map]
//   curl -d '[{"id":1,"account":42}]' http://127.0.0.1:8080/enrich
//   curl 'http://127.0.0.1:8080/summary?by=country&plan=pro'
import type { AddressInfo } from 'node:net';
import { parseArgs } from 'node:util';
import { madeUpAccounts } from './enrich/accounts.js';
import { onMap } from './enrich/on-map.js';
import { onTable } from './enrich/on-table.js';
import { createService } from './enrich/server.js';

const { accounts = '3000000', map } = parseArgs({
  options: { accounts: { type: 'string' }, map: { type: 'boolean' } },
}).values;
if (!/^\d+$/.test(accounts)) {
  console.error(`--accounts needs a whole number, not '${accounts}'.`);
  process.exit(2);
}

const server = createService((map ? onMap : onTable)(madeUpAccounts(0, Number(accounts))));
server.listen(Number(process.env.PORT ?? 8080), '127.0.0.1', () => {
  console.log(`Listening on http://127.0.0.1:${(server.address() as AddressInfo).port}`);
});
