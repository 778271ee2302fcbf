const entries = [require('hashlinq'), require('hashlinq/columns'), require('hashlinq/parallel')];

import('../parallel.js').then(async ({ onThreads }) => console.log(JSON.stringify(await onThreads(...entries))));
