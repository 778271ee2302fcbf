// A result has every column of both sides, and the key once.
// biome-ignore-all format: a query on each line
import type { JoinTables } from './generate.js';
import type { Question } from './question.js';

const suffix = '_right';
const selectWith = (...clashing: string[]): string => `SELECT x.*, ${clashing.map((name) => `y.${name} AS ${name}${suffix}`)}, v2`;

export const JOINS = {
  q1: {
    title: 'Join to 10 rows on an int',
    table: ({ x, small }) => x.join(small, (l) => l.id1, (r) => r.id1, (l, r) => ({ ...l, id4_right: r.id4, v2: r.v2 })),
    sql: `${selectWith('id4')} FROM x JOIN small y USING (id1)`,
    polars: ({ x, small }) => x.join(small, { on: 'id1', suffix }),
  },
  q2: {
    title: 'Join to 10k rows on an int',
    table: ({ x, medium }) => x.join(medium, (l) => l.id2, (r) => r.id2, (l, r) => ({ ...l, id1_right: r.id1, id4_right: r.id4, id5_right: r.id5, v2: r.v2 })),
    sql: `${selectWith('id1', 'id4', 'id5')} FROM x JOIN medium y USING (id2)`,
    polars: ({ x, medium }) => x.join(medium, { on: 'id2', suffix }),
  },
  q3: {
    title: 'Left join to 10k rows on an int',
    table: ({ x, medium }) => x.leftJoin(medium, (l) => l.id2, (r) => r.id2, (l, r) => ({ ...l, id1_right: r.id1, id4_right: r.id4, id5_right: r.id5, v2: r.v2 })),
    sql: `${selectWith('id1', 'id4', 'id5')} FROM x LEFT JOIN medium y USING (id2)`,
    polars: ({ x, medium }) => x.join(medium, { on: 'id2', suffix, how: 'left' }),
  },
  q4: {
    title: 'Join to 10k rows on a string',
    table: ({ x, medium }) => x.join(medium, (l) => l.id5, (r) => r.id5, (l, r) => ({ ...l, id1_right: r.id1, id2_right: r.id2, id4_right: r.id4, v2: r.v2 })),
    sql: `${selectWith('id1', 'id2', 'id4')} FROM x JOIN medium y USING (id5)`,
    polars: ({ x, medium }) => x.join(medium, { on: 'id5', suffix }),
  },
  q5: {
    title: 'Join to 10M rows on an int',
    table: ({ x, big }) => x.join(big, (l) => l.id3, (r) => r.id3, (l, r) => ({ ...l, id1_right: r.id1, id2_right: r.id2, id4_right: r.id4, id5_right: r.id5, id6_right: r.id6, v2: r.v2 })),
    sql: `${selectWith('id1', 'id2', 'id4', 'id5', 'id6')} FROM x JOIN big y USING (id3)`,
    polars: ({ x, big }) => x.join(big, { on: 'id3', suffix }),
  },
} satisfies Record<string, Question<JoinTables>>;
