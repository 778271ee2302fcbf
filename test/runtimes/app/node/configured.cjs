// A setting made through the required main entry must govern the other entries, loaded as the argument says.
const load = process.argv[2] === 'import' ? (name) => import(name) : require;

require('hashlinq').configure({ engine: 'js' });
Promise.all([
  import('../scenario.js'),
  ...['hashlinq', 'hashlinq/columns', 'hashlinq/async'].map((name) => load(name)),
]).then(async ([{ scenario }, ...entries]) => console.log(JSON.stringify(await scenario(...entries))));
