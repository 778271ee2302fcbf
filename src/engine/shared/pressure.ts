// V8 does not count shared memory, so it sees no reason to collect a dropped collection, however large. It does count
// an `ArrayBuffer`. So a thread allocates one for the shared memory that it meets, and never touches it: that takes
// addresses, but no pages.

/** Below this size an allocator may reuse pages, which it then has to clear, and V8 may not react. */
const BALLAST_BYTES = 64 * 2 ** 20;
const MOST_REMEMBERED = 4096;

/** The bytes of each region that this thread has counted. Attaching for each message must not count them each time. */
const counted = new Map<number, number>();
const ballast: ArrayBuffer[] = [];
let owed = 0;

/** Lets this thread's garbage collector feel that a region has reached a size. */
export function reportSize(region: number, bytes: number): void {
  owed += Math.max(bytes - (counted.get(region) ?? 0), 0);
  if (counted.size === MOST_REMEMBERED) counted.clear();
  counted.set(region, bytes);
  if (owed < BALLAST_BYTES) return;
  try {
    // Stored for a moment, or a minifier might remove it.
    ballast.push(new ArrayBuffer(owed));
    ballast.pop();
  } catch {
    // The runtime has collected its garbage before it refused.
  }
  owed = 0;
}
