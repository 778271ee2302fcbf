import { Buckets } from '../columnar/keys/buckets.js';
import { FieldIndex } from '../columnar/keys/field-index.js';
import { flatPlan } from '../columnar/keys/flat-equality.js';
import { KeyFilter } from '../columnar/keys/key-filter.js';
import { KeyPart } from '../columnar/keys/key-part.js';
import { Keys } from '../columnar/keys/keys.js';
import { OrderedIndex } from '../columnar/keys/ordered-index.js';
import { Packing } from '../columnar/keys/packing.js';
import { TextIndex } from '../columnar/keys/text-index.js';
import {
  ColumnReader,
  HeldReader,
  NullingReader,
  PositionReader,
  ReorderedReader,
} from '../columnar/machine/readers.js';
import { Vector } from '../columnar/machine/vector.js';
import { Check } from '../columnar/operators/filter.js';
import { HashedSide } from '../columnar/operators/join/inner-side.js';
import { NearestRows } from '../columnar/operators/join/nearest.js';
import { TopRanks } from '../columnar/operators/window/top-ranks.js';
import { Chunk } from '../columnar/storage/chunk.js';
import { Entries } from '../columnar/storage/entries.js';
import { Form } from '../columnar/storage/form.js';
import { Page } from '../columnar/storage/page.js';
import { defaultPlan, toPlan } from '../comparers/equality.js';
import { flatCompare } from '../comparers/order.js';
import { Plan } from '../comparers/plan.js';
import { StringComparer } from '../comparers/string-comparer.js';
import { orderingOf } from '../engine/sort/level.js';
import { Timeline } from '../engine/windows/timeline.js';
import { FeedBrief } from './feed/brief.js';
import { SortBrief } from './sort/brief.js';

/** The classes whose instances go from one thread to another field by field. A thread only reads what those have in the machine. */
export const CLASSES: readonly { readonly prototype: object }[] = [
  ...[Object, Plan, FeedBrief, SortBrief],
  ...[Vector, Form, Chunk, Entries, Page],
  ...[ColumnReader, HeldReader, NullingReader, PositionReader, ReorderedReader],
  ...[Keys, KeyPart, OrderedIndex, FieldIndex, Packing, Buckets, TextIndex, KeyFilter],
  ...[Check, HashedSide, NearestRows, Timeline, TopRanks],
];

const ORDINALS = [StringComparer.ordinal, StringComparer.ordinalIgnoreCase];

/** What every thread has its own of. */
export const CONSTANTS: readonly unknown[] = [
  defaultPlan,
  flatPlan,
  flatCompare,
  ...ORDINALS.map((comparer) => toPlan('useThreads', comparer)),
  toPlan('useThreads', StringComparer.ordinalIgnoreCase).folding,
  ...[undefined, ...ORDINALS].map((comparer) => orderingOf('useThreads', comparer, false).compare),
];
