// What a worker runs. The build makes one text of it and of all that it imports.
import { SharedMachine } from '../columnar/machine/shared-machine.js';
import { atOnce, runSample } from '../columnar/run/execute.js';
import { meter, type Prepared } from '../columnar/run/pipelines.js';
import { keepSpecimens } from '../columnar/run/specimens.js';
import { Board, FAILED } from './board.js';
import { CONSTANTS } from './classes.js';
import { Decoder, Encoder } from './codec.js';
import { Known } from './known.js';
import { REPLY_TEXT, type Request } from './messages.js';
import { bytesOf, post, type TypedArray } from './shared-storage.js';
import { type Brief, runSpan } from './task.js';
import { Tidier } from './tidier.js';

interface Port {
  onmessage: ((event: { data: Request }) => void) | null;
  postMessage(message: unknown): void;
}

/** host.ts declares these in front of this text. `poll` gives a message that has come, where the runtime can. */
declare const port: Port;
declare const poll: (() => Request | undefined) | null;

/** The tasks of a query follow each other closely, and to be woken takes as long as a small one. So it stays awake for this long. */
const AWAKE_MS = 2;
const MAX_SEATS = 8;

/** What it has of a machine, and of the latest query on that. */
interface Seat {
  readonly workspace: Prepared & { readonly machine: SharedMachine };
  readonly known: Known;
  hasJoined: boolean;
}

const seats = new Map<number, Seat>();
const tidier = new Tidier(() => seats.clear());

function seatFor({ machineId, handle }: Request): Seat | undefined {
  if (handle === undefined) return seats.get(machineId);
  const earlier = seats.get(machineId)?.workspace.machine;
  seats.delete(seats.has(machineId) || seats.size < MAX_SEATS ? machineId : seats.keys().next().value!);
  const machine = earlier ?? new SharedMachine(handle);
  const workspace = { machine, states: [] } as unknown as Seat['workspace'];
  const seat = { workspace, known: Known.of([...CONSTANTS, machine, workspace]), hasJoined: false };
  seats.set(machineId, seat);
  return seat;
}

function reply(machine: SharedMachine, known: Known, part: unknown, outbox?: SharedArrayBuffer): number {
  const place = (array: TypedArray): TypedArray | number => {
    const posted = outbox && post(outbox, array);
    if (posted) return posted;
    const address = machine.allocate(array.byteLength, false);
    machine.bytes.set(bytesOf(array), address);
    return address;
  };
  const text = new TextEncoder().encode(new Encoder(new Known(known), { place }).encode(part));
  const address = machine.allocate(REPLY_TEXT + text.length, false);
  machine.words[address >>> 2] = text.length;
  machine.bytes.set(text, address + REPLY_TEXT);
  return address;
}

function serve(board: Board, seat: Seat, { task, least, isNested }: Request): void {
  const { workspace } = seat;
  const { machine } = workspace;
  machine.refresh();
  if (!seat.hasJoined) machine.join();
  else if (!isNested) machine.release(0);
  seat.hasJoined = true;
  const known = new Known(seat.known);
  const [brief, fields] = new Decoder(known, task.buffers, machine.bytes.buffer).decode(task.text) as [
    Brief<unknown>,
    object,
  ];
  Object.assign(workspace, fields);
  for (let span = board.startSpan(least); span >= 0; span = board.startSpan(least)) {
    try {
      const made = atOnce(runSpan(board, span, brief.open(workspace)));
      board.finish(span, made?.[1] ?? span, made === null ? FAILED : reply(machine, known, made[0], brief.outbox));
    } catch {
      // The calling thread takes the span, and so meets any error in its place among the rows.
      board.close();
      board.finish(span, span, FAILED);
      workspace.states.length = 0;
    }
  }
}

function take(request: Request): void {
  const { lasting, task, cells, machineId } = request;
  const board = new Board(cells);
  board.enter();
  meter.read = 0;
  try {
    const seat = seatFor(request);
    if (seat === undefined) return;
    new Decoder(seat.known, lasting.buffers, seat.workspace.machine.bytes.buffer).decode(lasting.text);
    if (!board.isClosed) serve(board, seat, request);
  } catch {
    // There is no memory for this worker, and the others go on without it.
    seats.delete(machineId);
  } finally {
    board.leave();
    tidier.note([...lasting.buffers, ...task.buffers]);
  }
  keepSpecimens(meter.read, runSample);
}

function next(): Request | undefined {
  for (const end = performance.now() + AWAKE_MS; poll !== null && performance.now() < end; ) {
    const request = poll();
    if (request !== undefined) return request;
  }
}

port.onmessage = ({ data }) => {
  for (let request: Request | undefined = data; request !== undefined; request = next()) take(request);
};
port.postMessage('ready');
