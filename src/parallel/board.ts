// How the threads of one task divide its units. A thread takes a span: neighbouring units, in order, for as long as the next is
// free. It starts in the middle of the longest stretch that nobody has taken. So spans are few, and no thread waits while a
// long stretch is left. The board is a buffer of its own, of int32s, since a worker may come when the task has long ended:
//
//   | CLOSED | ACTIVE | for each unit: OWNER | for each unit: STATE | for each unit: END |
//
// A span is known by its first unit, under which it has its state and its end.

const CLOSED = 0;
/** How many workers may still write to the machine. */
const ACTIVE = 1;
const HEADER = 2;
/** A unit's owner is its span + 1, or this, or 0 while it is free. */
const CALLER = -1;

/** A state is this, or the address of the span's reply. While it runs, it counts its blocks downwards from 0. */
export const FAILED = 1;

export class Board {
  private readonly units: number;

  constructor(readonly cells: Int32Array) {
    this.units = (cells.length - HEADER) / 3;
  }

  static of(units: number): Board {
    return new Board(new Int32Array(new SharedArrayBuffer((HEADER + units * 3) * 4)));
  }

  get isClosed(): boolean {
    return Atomics.load(this.cells, CLOSED) === 1;
  }

  get isEmpty(): boolean {
    return Atomics.load(this.cells, ACTIVE) === 0;
  }

  /** No span starts or goes on after this. */
  close(): void {
    Atomics.store(this.cells, CLOSED, 1);
  }

  /** For a worker, before it asks whether the board is closed. */
  enter(): void {
    Atomics.add(this.cells, ACTIVE, 1);
  }

  leave(): void {
    Atomics.sub(this.cells, ACTIVE, 1);
  }

  isFree(unit: number): boolean {
    return Atomics.load(this.cells, HEADER + unit) === 0;
  }

  /** Takes a unit for the caller's own sink, if it is free. Says whether a span starts there instead. */
  meetsSpan(unit: number): boolean {
    return Atomics.compareExchange(this.cells, HEADER + unit, 0, CALLER) === unit + 1;
  }

  claim(unit: number, span: number): boolean {
    return unit < this.units && Atomics.compareExchange(this.cells, HEADER + unit, 0, span + 1) === 0;
  }

  /** Starts a span where at least `least` units are free, or gives -1. */
  startSpan(least: number): number {
    while (!this.isClosed) {
      let [longest, span] = [0, -1];
      for (let unit = 0, free = 0; unit < this.units; unit++) {
        free = this.isFree(unit) ? free + 1 : 0;
        if (free > longest) [longest, span] = [free, unit - ((free - 1) >> 1)];
      }
      if (longest === 0 || (longest + 1) >> 1 < least) break;
      if (this.claim(span, span)) return span;
    }
    return -1;
  }

  stateOf(span: number): number {
    return Atomics.load(this.cells, HEADER + this.units + span);
  }

  endOf(span: number): number {
    return this.cells[HEADER + this.units * 2 + span];
  }

  /** Shows that a span is alive. */
  beat(span: number): void {
    Atomics.sub(this.cells, HEADER + this.units + span, 1);
  }

  finish(span: number, end: number, state: number): void {
    this.cells[HEADER + this.units * 2 + span] = end;
    Atomics.store(this.cells, HEADER + this.units + span, state);
    Atomics.notify(this.cells, HEADER + this.units + span);
  }

  /** Sleeps for a moment, unless the span's state has changed. */
  sleep(span: number, state: number): void {
    Atomics.wait(this.cells, HEADER + this.units + span, state, 1);
  }
}
