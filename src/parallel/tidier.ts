// A shared buffer is freed when every thread that has seen it has collected its garbage. A worker makes too little for that to
// happen soon, and shared buffers do not count towards it. Plain ones do, so it makes some, which it never touches.

const IDLE_MS = 500;
/** Without a pause, it collects when it has been sent this many bytes, and many times what the largest request had. */
const MANY_BYTES = 2 ** 28;
const TIMES = 16;
const BALLAST_BYTES = 2 ** 27;
const MAX_ROUNDS = 32;

export class Tidier {
  private timer: ReturnType<typeof setTimeout> | undefined;
  private sent = 0;
  private largest = 0;

  /** @param forget Lets go of all that the worker holds. */
  constructor(private readonly forget: () => void) {}

  note(buffers: readonly ArrayBufferLike[]): void {
    const bytes = buffers.reduce((sum, { byteLength }) => sum + byteLength, 0);
    this.sent += bytes;
    this.largest = Math.max(this.largest, bytes);
    if (this.sent > Math.max(MANY_BYTES, this.largest * TIMES)) this.press();
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      this.forget();
      this.collect(new WeakRef({}), 0);
    }, IDLE_MS);
  }

  private press(): void {
    [this.sent, this.largest] = [0, 0];
    new ArrayBuffer(BALLAST_BYTES);
  }

  /** Only a full collection empties a weak reference. */
  private collect(canary: WeakRef<object>, round: number): void {
    this.press();
    if (round < MAX_ROUNDS && canary.deref() !== undefined)
      this.timer = setTimeout(() => this.collect(canary, round + 1), 20);
  }
}
