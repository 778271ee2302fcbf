import type { PlannedTerm } from '../expressions/term.js';
import { wholeStretch } from '../machine/readers.js';
import type { Vector } from '../machine/vector.js';
import { HoldSink, type Receiver, ReceivingSink } from '../operators/sink.js';
import type { Work } from './pipelines.js';
import type { PlanRun } from './run.js';

// A result goes into arrays of just its length, which has to be known first. A small one is held, and then copied. For a
// large one, fresh memory costs more than to find its rows twice: once to count them, and once to write them.

const SMALL_BYTES = 2 ** 18;
/** To find rows a second time costs about as much as this many fresh bytes for each row of the source. */
const SCAN_BYTES = 3;
/** A key that is hashed has its id remembered. */
const HASH_BYTES = 4;
const DELIVERED_CELLS = 2 ** 15;

/** Gives up when it has grown too large. */
class ModestSink extends HoldSink {
  isDone = false;

  private readonly hashedBefore = this.workspace.machine.hashed;

  constructor(
    private readonly run: PlanRun,
    terms: readonly PlannedTerm[],
    extraBytes: number,
  ) {
    super(run, terms, extraBytes);
  }

  protected override add(vectors: readonly Vector[], count: number, expected: number): void {
    const { machine, sourceRows } = this.run;
    const bytes = vectors.reduce((sum, { form }) => sum + form.width, 0) * (this.rows + count);
    const unpaid = bytes - (machine.hashed - this.hashedBefore) * HASH_BYTES;
    const isDear = (unpaid * expected) / (this.rows + count) > sourceRows * SCAN_BYTES;
    this.isDone = isDear && bytes > SMALL_BYTES;
    if (!this.isDone) super.add(vectors, count, isDear ? Math.min(expected, (this.rows + count) * 4) : expected);
  }
}

function* deliverCounted(run: PlanRun, rowBytes: number, open: (length: number) => Receiver): Work {
  const sides = run.innerSides.filter(Boolean);
  try {
    for (const side of sides) side.recall = { ids: [], replayed: null };
    const length = yield* run.countToHold(run.root, rowBytes);
    for (const { recall } of sides) if (recall !== null) recall.replayed = 0;
    yield* run.feed(run.root, new ReceivingSink(run, run.plan.outputs, open(length)));
  } finally {
    for (const side of sides) side.recall = null;
  }
}

/** Takes the rows of a run to what `open` makes for so many. `extraBytes` is what that spends on each, beside its columns. */
export function* deliver(run: PlanRun, extraBytes: number, open: (length: number) => Receiver): Work {
  const {
    machine,
    root,
    plan: { outputs },
  } = run;
  let modest: ModestSink | undefined;
  const [length, readers] = yield* run.hold(root, outputs, (copied) => {
    modest = new ModestSink(run, copied, extraBytes);
    return modest;
  });
  if (modest!.isDone) {
    yield* deliverCounted(run, outputs.length * 8 + extraBytes, open);
    return;
  }
  const receive = open(length);
  const mark = machine.mark();
  const most = Math.min(Math.max(Math.floor(DELIVERED_CELLS / outputs.length), 256), 2 ** 13);
  for (let start = 0, end = 0; start < length; start = end) {
    end = readers.reduce((least, reader) => Math.min(least, reader.endOf(start)), Math.min(start + most, length));
    receive(
      readers.map((reader) => reader.read(wholeStretch(start, end - start))),
      start,
      end - start,
    );
    machine.release(mark);
    yield;
  }
}
