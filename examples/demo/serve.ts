// Serves the demo page on this machine only. Run it with `npm run demo`.
import { parseArgs } from 'node:util';
import { serveDemo } from './server.js';

const USAGE = 'Usage: npm run demo -- [--port 8437] [--no-wasm] [--library path/to/hashlinq/dist/esm/index.js]';

try {
  const { values } = parseArgs({
    options: {
      port: { type: 'string', default: '8437' },
      'no-wasm': { type: 'boolean', default: false },
      library: { type: 'string' },
    },
  });
  if (!/^\d+$/.test(values.port) || Number(values.port) > 65535) {
    throw new RangeError(`--port must be a whole number from 0 (any free port) to 65535, not "${values.port}"`);
  }
  const { url } = await serveDemo({ port: Number(values.port), wasm: !values['no-wasm'], library: values.library });
  console.log(`The demo is at ${url} (Ctrl+C stops it)`);
} catch (error) {
  console.error(`${(error as Error).message}\n${USAGE}`);
  process.exitCode = 1;
}
