import type { MachineHandle } from '../columnar/machine/shared-machine.js';

/** Some objects as codec.ts spells them. */
export interface Encoded {
  readonly text: string;
  readonly buffers: readonly ArrayBufferLike[];
}

/** Asks a worker to take spans of a task. */
export interface Request {
  readonly machineId: number;
  /** Only the first request of a query has it. A worker that has missed that one takes no part in the query. */
  readonly handle: MachineHandle | undefined;
  /** What never changes is sent once for a query: its plan, its comparers, and each column when it is first needed. */
  readonly lasting: Encoded;
  /** The brief, and the other fields of the workspace. */
  readonly task: Encoded;
  /** Whether the parts of an earlier task of the query may still be waiting to be merged. */
  readonly isNested: boolean;
  readonly cells: Int32Array;
  /** The fewest units that repay a span. */
  readonly least: number;
}

/** A reply lies in the machine: an int32 for its size, and from here on its text, in UTF-8. */
export const REPLY_TEXT = 8;
