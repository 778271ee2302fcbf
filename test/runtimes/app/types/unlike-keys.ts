// Each statement that starts with `rows` is an error.
import { Dictionary, from, MultiDictionary } from 'hashlinq';

const rows = from([{ id: 1 }]);
const others = [{ id: 'a' }];
rows.join(
  others,
  (a) => a.id,
  (b) => b.id,
);
rows.join(
  others,
  (a) => a.id,
  (b) => b.id,
  undefined,
);
rows.semiJoin(
  others,
  (a) => a.id,
  (b) => b.id,
);
rows.join(
  others,
  (a) => a.id,
  (b) => b.id,
  (a, b) => [a, b],
);
rows.leftJoin(
  others,
  (a) => a.id,
  (b) => b.id,
  (a, b) => [a, b],
);
rows.rightJoin(
  others,
  (a) => a.id,
  (b) => b.id,
  (a, b) => [a, b],
);
rows.fullJoin(
  others,
  (a) => a.id,
  (b) => b.id,
  (a, b) => [a, b],
);
rows.groupJoin(
  others,
  (a) => a.id,
  (b) => b.id,
  (a, b) => [a, b],
);
rows.joinTo(
  new Dictionary([['a', 1]]),
  (a) => a.id,
  (a, b) => [a, b],
);
rows.joinTo(new MultiDictionary([['a', 1]]), (a) => a.id);
rows.leftJoinTo(new Map([['a', 1]]), (a) => a.id);
rows.leftJoinTo(
  from(others).toLookup((b) => b.id),
  (a) => a.id,
);
