import type { MachineHandle } from '../columnar/machine/shared-machine.js';

/** Asks a worker to take spans of a task. */
export interface Request {
  readonly handle: MachineHandle;
  /** Each machine has a number, and so has each query. */
  readonly machineId: number;
  readonly queryId: number;
  /** Whether the parts of an earlier task of the query may still be waiting to be merged. */
  readonly isNested: boolean;
  readonly cells: Int32Array;
  /** The fewest units that repay a span. */
  readonly least: number;
  /** The brief, and the fields of the workspace: see codec.ts. */
  readonly text: string;
  readonly buffers: readonly ArrayBufferLike[];
}

/** A reply lies in the machine: an int32 for its size, and from here on its text, in UTF-8. */
export const REPLY_TEXT = 8;
