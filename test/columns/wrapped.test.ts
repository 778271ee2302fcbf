import { EqualityComparer, StringComparer } from 'hashlinq';
import { groupIds, joinIndices } from 'hashlinq/columns';
import { expect, it } from 'vitest';
import { describeEngines } from '../support/engines.js';

const loose = StringComparer.ordinalIgnoreCase;
const idsOf = (keys, comparer) => [...groupIds(keys, { comparer }).ids];

describeEngines('a list of one column', () => {
  it('shows the comparer the values themselves', () => {
    expect(
      idsOf(
        [
          [
            ['a', 1],
            ['A', 1],
            ['a', 2],
          ],
        ],
        EqualityComparer.tuple(loose, EqualityComparer.default),
      ),
    ).toEqual([0, 0, 1]);
    expect(
      idsOf(
        [[{ id: 1 }, { id: 2 }]],
        EqualityComparer.by((row) => row.id),
      ),
    ).toEqual([0, 1]);
  });

  it('takes a tuple comparer of one part too', () => {
    expect(idsOf([['a', 'A', 'b']], EqualityComparer.tuple(loose))).toEqual([0, 0, 1]);
  });

  it('matches no null', () => {
    expect(joinIndices([[[1, 2], null]], [[null]]).left).toHaveLength(0);
  });
});
