type Timer = (callback: () => void) => unknown;

/** In Cloudflare's runtime a timer belongs to its request and ends with it, and messages do not let timers fire. */
export const IN_WORKERD: boolean = 'WebSocketPair' in globalThis;

/** A test's fake timer fires only when the test says so. Those of Jest, Vitest and Sinon bear one of these marks. */
function real(timer: unknown): Timer | undefined {
  return typeof timer === 'function' && !('clock' in timer || '_isMockFunction' in timer)
    ? (timer as Timer)
    : undefined;
}

function byMessage(callback: () => void): void {
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = (): void => {
    port1.close();
    callback();
  };
  port2.postMessage(null);
}

/** Taken before any test can replace them. A timeout is the last resort: a hidden tab delays it by a second. */
const WAYS = [
  real((globalThis as { setImmediate?: unknown }).setImmediate),
  IN_WORKERD ? undefined : byMessage,
  real(globalThis.setTimeout),
];

/** Resolves in a later turn of the event loop, or at once if there is no way to wait for one. */
function nextTurn(): Promise<void> {
  return new Promise((resolve) => {
    for (const wait of WAYS) {
      if (wait === undefined) continue;
      try {
        wait(resolve);
        return;
      } catch {
        // It is missing, or, as in Next's edge runtime, there only to throw.
      }
    }
    resolve();
  });
}

const SLICE_MS = 16;
const MAX_STRIDE = 64;
/** Some hosts stop the clock while code runs. There, this many equal readings count as a slice. */
const MAX_EQUAL_READINGS = 16_384;

/** The time for which work that never waits may keep the event loop from turning. */
export class TimeSlice {
  /** Among how many pieces of work the time is divided. */
  sharers = 1;
  private start = 0;
  private lastReading = 0;
  private equalReadings = 0;
  private countdown = 1;

  /** To be asked at each step of the work. The first slice starts at the first step. */
  isOver(): boolean {
    return --this.countdown === 0 && this.readClock();
  }

  /** Lets the event loop turn, and starts the next slice. */
  async end(): Promise<void> {
    await nextTurn();
    this.start = Date.now();
    this.equalReadings = 0;
  }

  /** The clock costs more than a cheap step, so it is read less often for as long as it shows the same time. */
  private readClock(): boolean {
    const now = Date.now();
    this.start ||= now;
    this.equalReadings = now === this.lastReading ? this.equalReadings + 1 : 0;
    this.lastReading = now;
    this.countdown = Math.min(this.equalReadings + 1, MAX_STRIDE);
    return Math.abs(now - this.start) * this.sharers >= SLICE_MS || this.equalReadings > MAX_EQUAL_READINGS;
  }
}
