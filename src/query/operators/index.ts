import type { Mode } from '../family.js';
import { AggregateOperators } from './aggregate.js';
import { AsofJoinOperators } from './asof-join.js';
import { ChunkOperators } from './chunk.js';
import { CollectOperators } from './collect.js';
import { CombineOperators } from './combine.js';
import { ConcatOperators } from './concat.js';
import { ElementOperators } from './element.js';
import { ExplainJoinOperators } from './explain-join.js';
import { ExtremeOperators } from './extremes.js';
import { GroupOperators } from './group.js';
import { JoinOperators } from './join.js';
import { JoinToOperators } from './join-to.js';
import { MemoizeOperators } from './memoize.js';
import { OrderOperators } from './order.js';
import { QuantifierOperators } from './quantifiers.js';
import { RearrangeOperators } from './rearrange.js';
import { SelectOperators } from './select.js';
import { SelectManyOperators } from './select-many.js';
import { SetOperators } from './set.js';
import { SliceOperators } from './slice.js';
import { StatisticOperators } from './statistics.js';
import { SummaryOperators } from './summarize.js';
import { ToHashedOperators } from './to-hashed.js';
import { TotalOperators } from './totals.js';
import { WhileOperators } from './while.js';
import { WindowOperators } from './window.js';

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
    JoinToOperators<T, M>,
    AsofJoinOperators<T, M>,
    GroupOperators<T, M>,
    SummaryOperators<T, M>,
    WindowOperators<T, M>,
    SetOperators<T, M>,
    OrderOperators<T, M>,
    RearrangeOperators<T, M>,
    MemoizeOperators<T, M>,
    ElementOperators<T, M>,
    QuantifierOperators<T, M>,
    TotalOperators<T, M>,
    StatisticOperators<T, M>,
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
  JoinToOperators,
  AsofJoinOperators,
  GroupOperators,
  SummaryOperators,
  WindowOperators,
  SetOperators,
  OrderOperators,
  RearrangeOperators,
  MemoizeOperators,
  ElementOperators,
  QuantifierOperators,
  TotalOperators,
  StatisticOperators,
  ExtremeOperators,
  AggregateOperators,
  CollectOperators,
  ToHashedOperators,
];
