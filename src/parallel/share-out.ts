import type { Prepared, Work } from '../columnar/run/pipelines.js';
import { Board, FAILED } from './board.js';
import { CONSTANTS } from './classes.js';
import { Decoder, Encoder } from './codec.js';
import { crew, ledger, sharing } from './crew.js';
import { Known } from './known.js';
import type { CallersMachine } from './machines.js';
import { type Encoded, REPLY_TEXT, type Request } from './messages.js';
import { SharedStorage } from './shared-storage.js';
import { type Brief, runSpan } from './task.js';

/** To be woken takes long, so a thread that waits for a span stays awake for this long. */
const AWAKE_MS = 2;

/** Work in units, whose results come in order. */
export interface Task<Part> {
  readonly units: number;
  readonly brief: Brief<Part>;
  /** Set once it wants no more. */
  readonly isDone?: boolean;
  /** Does a unit whose turn it is. */
  run(unit: number): Work;
  /** Takes what a span has made, when its turn has come. */
  merge(part: Part): Work;
  /** From the time spent so far: the fewest units that repay a span, or 0 if it does not yet pay to share it. */
  appraise(spentMs: number): number;
  /** The fields of the workspace that a span needs, and what among them will stay as it is throughout the query. */
  prepare(): [fields: Partial<Prepared>, lasting: unknown[]];
}

/** The calling thread's part in a task. It goes through the units in order, and does each that no span has taken. */
class Sharing<Part> {
  private readonly machine: CallersMachine;
  private board: Board | null = null;
  private least = 0;
  private spentMs = 0;
  /** The objects of the request. */
  private known: Known | null = null;
  /** The spans of this thread, by their first units. */
  private readonly parts = new Map<number, [Part, end: number] | null>();

  constructor(
    private readonly workspace: Prepared,
    private readonly task: Task<Part>,
  ) {
    this.machine = workspace.machine as CallersMachine;
  }

  *run(): Work {
    const { machine, task } = this;
    const mark = machine.mark();
    machine.tasks++;
    try {
      for (let unit = 0; unit < task.units && !task.isDone; ) {
        const made = this.board !== null && (yield* this.meetsSpan(unit)) ? yield* this.resultOf(unit) : null;
        if (made === null) yield* this.timed(task.run(unit), unit);
        else yield* task.merge(made[0]);
        unit = made?.[1] ?? unit + 1;
      }
      machine.release(mark);
    } finally {
      machine.tasks--;
      this.board?.close();
    }
  }

  /** @param unit The one that is being done in its turn, after which the rest may be shared. */
  private *timed<R>(work: Work<R>, unit?: number): Work<R> {
    for (;;) {
      const start = performance.now();
      const step = work.next();
      this.spentMs += performance.now() - start;
      if (this.board === null && unit! + 1 < this.task.units && !this.task.isDone) this.offer(unit!);
      if (step.done) return step.value;
      yield;
    }
  }

  private offer(unit: number): void {
    const { machine, workspace, task } = this;
    this.least = task.appraise(this.spentMs);
    if (this.least === 0) return;
    const board = Board.of(task.units);
    for (let taken = 0; taken <= unit; taken++) board.meetsSpan(taken);
    const { query } = machine;
    const handle = query.known === undefined ? machine.handle : undefined;
    query.known ??= Known.of([...CONSTANTS, machine, workspace]);
    const storage = new SharedStorage();
    const encoded = (known: Known, root: unknown): Encoded => {
      const encoder = new Encoder(known, { storage, query });
      return { text: encoder.encode(root), buffers: encoder.buffers };
    };
    const [fields, steady] = task.prepare();
    const lasting = encoded(query.known, steady);
    this.known = new Known(query.known);
    const request: Request = {
      machineId: machine.id,
      handle,
      lasting,
      task: encoded(this.known, [task.brief, fields]),
      isNested: machine.tasks > 1,
      cells: board.cells,
      least: this.least,
    };
    machine.boards.push(board);
    this.board = board;
    for (const thread of crew.threads) thread.postMessage(request);
  }

  private *meetsSpan(unit: number): Work<boolean> {
    const board = this.board!;
    const end = Date.now() + sharing.patienceMs;
    while (sharing.isLazy && board.isFree(unit) && !board.isClosed && Date.now() < end) yield board.sleep(unit, 0);
    return board.meetsSpan(unit);
  }

  /** Waits for a span, and meanwhile takes others. Gives `null` if it has failed, or its worker has died. */
  private *resultOf(span: number): Work<[Part, end: number] | null> {
    const board = this.board!;
    const start = performance.now();
    for (let [seen, since] = [0, Date.now()]; !this.parts.has(span); ) {
      const state = board.stateOf(span);
      if (state === FAILED) return null;
      if (state > 0) return [this.replyAt(state), this.credit(span, board.endOf(span))];
      if (state !== seen) [seen, since] = [state, Date.now()];
      const other = sharing.isLazy ? -1 : board.startSpan(this.least);
      if (other >= 0) yield* this.take(other);
      else if (Date.now() - since > Math.max(sharing.patienceMs, this.spentMs * 2)) return null;
      else if (crew.mayWait && performance.now() - start > AWAKE_MS) board.sleep(span, state);
      yield;
    }
    return this.parts.get(span)!;
  }

  private credit(span: number, end: number): number {
    ledger.workersUnits += end - span;
    return end;
  }

  private *take(span: number): Work {
    this.parts.set(span, null);
    try {
      this.parts.set(span, yield* this.timed(runSpan(this.board!, span, this.task.brief.open(this.workspace))));
    } catch {
      // An earlier row may have an error of its own, so this one is met again in its turn.
      this.board!.close();
    }
  }

  private replyAt(address: number): Part {
    const { machine } = this;
    machine.refresh();
    const bytes = machine.bytes.slice(address + REPLY_TEXT, address + REPLY_TEXT + machine.words[address >>> 2]);
    return new Decoder(new Known(this.known), [], machine.bytes.buffer).decode(new TextDecoder().decode(bytes)) as Part;
  }
}

export function shareOut<Part>(workspace: Prepared, task: Task<Part>): Work {
  return new Sharing(workspace, task).run();
}
