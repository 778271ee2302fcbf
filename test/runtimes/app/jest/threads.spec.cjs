// The test makes this file of ../parallel.js, since Jest loads no module.
const { onThreads } = require('./parallel.cjs');

test('queries run on threads', async () => {
  const report = await onThreads(require('hashlinq'), require('hashlinq/columns'), require('hashlinq/parallel'));
  process.stdout.write(JSON.stringify(report));
}, 100_000);
