// Where hashlinq departs from .NET on purpose. Each rule has its row, under its name, in docs/dotnet.md.
import type { Observation, QueryCase, SourceKind } from './fixtures.js';
import { parse, print } from './notation.js';

/** Gives what hashlinq does in the place of what .NET did, or nothing if the rule is not about this query. */
type QueryRule = (recorded: QueryCase, dotnet: Observation, kind: SourceKind) => Partial<Observation> | undefined;

/** A rule for the queries that match a pattern. */
function when(pattern: RegExp, amend: (groups: string[], dotnet: Observation) => Partial<Observation>): QueryRule {
  return ({ query }, dotnet) => {
    const match = pattern.exec(query);
    return match ? amend(match.slice(1), dotnet) : undefined;
  };
}

/** A rule that names its queries one by one. */
function listed(amendments: Record<string, Partial<Observation>>): QueryRule {
  return ({ query }) => amendments[query];
}

export const QUERY_RULES: Record<string, QueryRule> = {
  'empty-aggregate': when(/^from \[\] > (min|max|average|minBy|maxBy)( \$\w+)*$/, () => ({
    outcome: '!InvalidOperationError@1',
  })),

  'negative-index': when(/^from (\S+) > elementAt(OrDefault)? -1$/, ([source, orDefault]) => {
    const items = parse(source) as unknown[];
    return {
      outcome: items.length > 0 || orDefault ? print(items.at(-1)) : '!RangeError@1',
      reads: `${items.length}e`,
    };
  }),

  'null-key-group': listed({
    'from [null] > countBy $self > loop': { outcome: '[[null,1]]', reads: '1e' },
    'from [null] > aggregateBy $self 1 $fold > loop': { outcome: '[[null,7]]', reads: '1e', calls: 2 },
    'from [2,null,1,null,2,7] > countBy $self > loop': {
      outcome: '[[2,2],[null,2],[1,1],[7,1]]',
      reads: '6e',
      calls: 6,
    },
    'from [2,null,1,null,2,7] > aggregateBy $self 1 $fold > loop': {
      outcome: '[[2,65],[null,49],[1,8],[7,14]]',
      reads: '6e',
      calls: 12,
    },
  }),

  'cast-null': listed({ "from [null] > cast 'string' > loop": { outcome: '!TypeError@2', reads: '1d' } }),

  'no-overflow': listed({
    'range 2147483646 3 > loop': { outcome: '[2147483646,2147483647,2147483648]' },
    'from [2147483647,1] > sum': { outcome: '2147483648', reads: '2e' },
  }),

  'unlike-kinds': when(/^from \[1,'a',2\] > (order|min|max)\b/, (_, { outcome }) => ({
    outcome: outcome.replace(/^!\w+/, '!TypeError'),
  })),

  'reads-less': listed({
    'from [3,1,4,1] > reverse > elementAt ^1': { reads: '1d' },
    'from [3,1,4,1] > append 5 > elementAt ^1': { reads: '-' },
  }),

  'known-count': ({ query, indexed }, _, kind) => {
    if (kind === 'indexed' && query === 'from [] > distinct > tryGetNonEnumeratedCount') return { outcome: 'null' };
    const knowsMore = kind === 'counted' && /> (select|skip|take) \S+ > tryGetNonEnumeratedCount$/.test(query);
    return knowsMore ? { outcome: indexed.outcome } : undefined;
  },

  // The whole block has been through the callbacks by the time that the bad key in it is met. That is only
  // for elements in memory: never while a stream is still being read.
  blocks: ({ query }, { outcome, reads }) =>
    !reads.includes('d') && /^!(DuplicateKey|Type)Error/.test(outcome) && query.includes('> toDictionary')
      ? { calls: Infinity }
      : undefined,
};

/** A call on a collection whose outcome is not .NET's. */
interface Departure {
  /** The calls before it, from the `new` step on. */
  readonly earlier: readonly string[];
  readonly call: string;
  readonly dotnet: string;
  readonly actual: string;
}

function endOf(script: string, outcome: string) {
  return ({ earlier, call, actual }: Departure) => actual === outcome && [...earlier, call].join(' > ') === script;
}

const inAnyOrder = (listing: string): string => (parse(listing) as unknown[]).map(print).sort().join();

export const COLLECTION_RULES: Record<string, (departure: Departure) => boolean> = {
  'insertion-order': ({ earlier, call, dotnet, actual }) =>
    /^new (HashSet|Dictionary) /.test(earlier[0]) &&
    /^(items|Keys|Values)$/.test(call) &&
    earlier.slice(earlier.lastIndexOf('Clear') + 1).some((step) => /Remove|ExceptWith|IntersectWith/.test(step)) &&
    inAnyOrder(actual) === inAnyOrder(dotnet),

  'idle-change': ({ earlier, call, dotnet, actual }) =>
    /^new Sorted(Set|Dictionary) /.test(earlier[0]) &&
    /iterating (Add|Remove) /.test(call) &&
    dotnet === "'same,throws'" &&
    actual === "'same,continues'",

  'absent-node': ({ call, dotnet, actual }) =>
    /^Remove @\d$/.test(call) && dotnet === '!TypeError' && actual === 'false',

  'intersect-keeps-own': endOf('new SortedSet [3,4] $byMod3 > IntersectWith [7] > items', '[4]'),

  'live-view': endOf('new SortedSet [] > GetViewBetween 1 6 > Add 4 > view ExceptWith [4] > items', '[]'),

  'failed-symmetric-except': endOf(
    'new SortedSet [3] > GetViewBetween 2 5 > view SymmetricExceptWith [3,4,6] > items',
    '[3,4]',
  ),

  'failed-move': endOf('new ObservableCollection [3,1,4] > Move 0 3 > items', '[3,1,4]'),

  'stable-sort': endOf('new List [4,1,0] > Sort $byMod3 > items', '[0,4,1]'),

  'arrival-order': endOf("new PriorityQueue [['a',1],['b',1],['c',1]] > Dequeue > Dequeue", "'b'"),
};
