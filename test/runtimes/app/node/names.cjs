const names = [
  'hashlinq',
  'hashlinq/columns',
  'hashlinq/csv',
  'hashlinq/async',
  'hashlinq/concurrent',
  'hashlinq/parallel',
]
  .flatMap((entry) => Object.entries(require(entry)))
  .filter(([, value]) => typeof value === 'function')
  .map(([exported, value]) => [exported, value.name]);

console.log(JSON.stringify(names));
