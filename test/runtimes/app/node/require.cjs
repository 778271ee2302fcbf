const entries = [require('hashlinq'), require('hashlinq/columns'), require('hashlinq/async')];

import('../scenario.js').then(async ({ scenario }) => console.log(JSON.stringify(await scenario(...entries))));
