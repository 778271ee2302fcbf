// What a worker runs. The build makes one text of it and of all that it imports.
import { SharedMachine } from '../columnar/machine/shared-machine.js';
import { atOnce, runSample } from '../columnar/run/execute.js';
import { meter, type Prepared } from '../columnar/run/pipelines.js';
import { keepSpecimens } from '../columnar/run/specimens.js';
import { Board, FAILED } from './board.js';
import { CONSTANTS } from './classes.js';
import { Decoder, Encoder } from './codec.js';
import { REPLY_TEXT, type Request } from './messages.js';
import { bytesOf, post, type TypedArray } from './shared-storage.js';
import { type Brief, runSpan } from './task.js';
import { Tidier } from './tidier.js';

interface Port {
  onmessage: ((event: { data: Request }) => void) | null;
  postMessage(message: unknown): void;
}

/** The machine of the latest request. */
let seat: { machine: SharedMachine; machineId: number; queryId: number } | null = null;

const tidier = new Tidier(() => {
  seat = null;
});

function machineFor({ handle, machineId, queryId, isNested }: Request): SharedMachine {
  if (seat?.machineId !== machineId) seat = { machine: new SharedMachine(handle), machineId, queryId: -1 };
  const { machine } = seat;
  machine.refresh();
  if (seat.queryId !== queryId) machine.join();
  else if (!isNested) machine.release(0);
  seat.queryId = queryId;
  return machine;
}

function reply(machine: SharedMachine, known: readonly unknown[], part: unknown, outbox?: SharedArrayBuffer): number {
  const place = (array: TypedArray): TypedArray | number => {
    const posted = outbox && post(outbox, array);
    if (posted) return posted;
    const address = machine.allocate(array.byteLength, false);
    machine.bytes.set(bytesOf(array), address);
    return address;
  };
  const text = new TextEncoder().encode(new Encoder(known.slice(), { place }).encode(part));
  const address = machine.allocate(REPLY_TEXT + text.length, false);
  machine.words[address >>> 2] = text.length;
  machine.bytes.set(text, address + REPLY_TEXT);
  return address;
}

function serve(board: Board, request: Request): void {
  const machine = machineFor(request);
  const workspace = { machine, states: [] } as unknown as Prepared;
  const decoder = new Decoder([...CONSTANTS, machine, workspace], request.buffers, machine.bytes.buffer);
  const [brief, fields] = decoder.decode(request.text) as [Brief<unknown>, object];
  Object.assign(workspace, fields);
  for (let span = board.startSpan(request.least); span >= 0; span = board.startSpan(request.least)) {
    try {
      const [part, end] = atOnce(runSpan(board, span, brief.open(workspace)))!;
      board.finish(span, end, reply(machine, decoder.objects, part, brief.outbox));
    } catch {
      // The calling thread takes the span, and so meets any error in its place among the rows.
      board.close();
      board.finish(span, span, FAILED);
    }
  }
}

function take(request: Request): void {
  const board = new Board(request.cells);
  board.enter();
  meter.read = 0;
  try {
    if (!board.isClosed) serve(board, request);
  } catch {
    // There is no memory for this worker, and the others go on without it.
  } finally {
    board.leave();
  }
  keepSpecimens(meter.read, runSample);
  tidier.note(request);
}

/** host.ts declares it in front of this text. */
declare const port: Port;

port.onmessage = ({ data }) => take(data);
port.postMessage('ready');
