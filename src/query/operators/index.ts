import type { Mode } from '../family.js';
import { AggregateOperators } from './aggregate.js';
import { ChunkOperators } from './chunk.js';
import { CollectOperators } from './collect.js';
import { CombineOperators } from './combine.js';
import { ConcatOperators } from './concat.js';
import { ElementOperators } from './element.js';
import { ExplainJoinOperators } from './explain-join.js';
import { ExtremeOperators } from './extremes.js';
import { GroupOperators } from './group.js';
import { JoinOperators } from './join.js';
import { MemoizeOperators } from './memoize.js';
import { OrderOperators } from './order.js';
import { QuantifierOperators } from './quantifiers.js';
import { RearrangeOperators } from './rearrange.js';
import { SelectOperators } from './select.js';
import { SelectManyOperators } from './select-many.js';
import { SetOperators } from './set.js';
import { SliceOperators } from './slice.js';
import { ToHashedOperators } from './to-hashed.js';
import { TotalOperators } from './totals.js';
import { WhileOperators } from './while.js';

// Each family stands twice: for the compiler, and for the prototype.

/** The operators that every query has. */
export interface Operators<T, M extends Mode>
  extends SelectOperators<T, M>,
    SelectManyOperators<T, M>,
    SliceOperators<T, M>,
    WhileOperators<T, M>,
    ChunkOperators<T, M>,
    ConcatOperators<T, M>,
    CombineOperators<T, M>,
    JoinOperators<T, M>,
    ExplainJoinOperators<T, M>,
    GroupOperators<T, M>,
    SetOperators<T, M>,
    OrderOperators<T, M>,
    RearrangeOperators<T, M>,
    MemoizeOperators<T, M>,
    ElementOperators<T, M>,
    QuantifierOperators<T, M>,
    TotalOperators<T, M>,
    ExtremeOperators<T, M>,
    AggregateOperators<T, M>,
    CollectOperators<T, M>,
    ToHashedOperators<T, M> {}

/** @internal */
export const FAMILIES = [
  SelectOperators,
  SelectManyOperators,
  SliceOperators,
  WhileOperators,
  ChunkOperators,
  ConcatOperators,
  CombineOperators,
  JoinOperators,
  ExplainJoinOperators,
  GroupOperators,
  SetOperators,
  OrderOperators,
  RearrangeOperators,
  MemoizeOperators,
  ElementOperators,
  QuantifierOperators,
  TotalOperators,
  ExtremeOperators,
  AggregateOperators,
  CollectOperators,
  ToHashedOperators,
];
