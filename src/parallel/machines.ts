import { newHandle, SharedMachine } from '../columnar/machine/shared-machine.js';
import type { Board } from './board.js';
import type { Known } from './known.js';

/** A machine's memory stays warm for this long after a query. */
const IDLE_MS = 2000;

/** A worker leaves a closed board within a block. One that takes longer than this is left with its machine. */
const LEAVING_MS = 2;

let count = 0;
let spare: CallersMachine | null = null;
let timer: ReturnType<typeof setTimeout> | undefined;

/** A shared machine as the thread that runs its query has it. */
export class CallersMachine extends SharedMachine {
  readonly id: number = ++count;
  /** What the workers have been sent for the whole of the present query, which this stands for. */
  query: { known?: Known } = {};
  /** How many of its tasks are open. */
  tasks = 0;
  /** Those of its query's tasks. Until all are empty, a worker may still write to it. */
  boards: Board[] = [];

  override close(): void {
    spare = this;
    clearTimeout(timer);
    timer = setTimeout(dropSpare, IDLE_MS);
    (timer as { unref?(): void }).unref?.();
  }
}

export function dropSpare(): void {
  spare = null;
}

/** Throws if the runtime gives no shared memory. */
export function openSharedMachine(): CallersMachine {
  const isFree = (): boolean => spare?.boards.every((board) => board.isEmpty) === true;
  for (const end = performance.now() + LEAVING_MS; spare !== null && !isFree() && performance.now() < end; );
  const machine = isFree() ? spare! : new CallersMachine(newHandle());
  spare = null;
  machine.boards = [];
  machine.query = {};
  machine.start();
  return machine;
}
