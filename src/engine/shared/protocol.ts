// What the two kernels of the concurrent collections and their host agree on. Both compilers read this file.
//
// A collection is one shared memory, and each thread runs its own instance of assembly/concurrent over it. Whatever
// a call needs for itself lies in the thread's *stage*, the private memory of an instance of assembly/staging, which
// the first kernel reaches through imported functions. So attaching and reading take no shared space, and a thread
// that ends leaves none behind.
//
//   host ── tapes, items ──▶ stage ◀── peek, poke ── assembly/concurrent ── atomics ──▶ shared memory
//
// A shared memory:
//
//   0            always zero
//   PAGES        how far the memory has grown
//   ALLOCATOR    the state of the heap                                   assembly/concurrent/heap.ts
//   COUNT        the number of entries or items
//   COMPLETED    1 once a ring takes no more items
//   ITEM_SIGNAL  ┐ words to sleep on, until a ring has an item or has room. A sleeper sets the lowest bit
//   ROOM_SIGNAL  ┘ first; a thread that then changes the ring adds 1, and wakes all
//   RING         the state of a queue, stack or bag                      assembly/concurrent/ring.ts
//   SEEDS        the seeds of the hashes, where assembly/hash.ts looks for them
//   SHARDS       the shards of a dictionary, or the smallest ring        assembly/concurrent/shard.ts
//   HEAP         blocks
//
// The locking rules are in assembly/concurrent/lock.ts.

/** Handles carry this. Raise it with any change to a layout, to the canonical form of keys or to their hash. */
export const VERSION = 1;

export const PAGES = 64;
export const ALLOCATOR = 128;
export const COUNT = 640;
export const COMPLETED = 644;
export const ITEM_SIGNAL = 648;
export const ROOM_SIGNAL = 652;
export const RING = 656;
export const SHARDS = 2048;
export const HEAP = 4096;

/** How many of a hash's top bits pick its shard. */
export const SHARD_BITS = 4;

// A stage starts as an instance of the main kernel does (../kernel/protocol.ts), and goes on:
//
//   SPLIT    out: by how many bits the range of a scan must be divided
//   PROBES   for each key of a block: | word | length | address | unused |
//   FREE     | tape | text | canonical keys | items, going in or coming out |
//
// An int32 key is its own word and has no length. Any other has its hash there, and its canonical form at the address.

export const SPLIT = 131064;
export const PROBES = 131072;
export const PROBE_BYTES = 16;
export const FREE = 147456;

// A value is a *box* of 64 bits: a float, or a NaN whose high word is one of these tags.

/** Low word: the integer. */
export const INT_BOX = -0x70000;
/** Low word: the payload of a CONSTANT token. */
export const CONSTANT_BOX = -0x60000;
/** Low word: in shared memory the address of a block, and on a stage its size. */
export const BLOCK_BOX = -0x50000;
/** The answer for an absent key. */
export const MISSING_BOX = -0x40000;
/** Never a box: the high word of the first stamp. */
export const FIRST_STAMP = -0x30000;

// On a stage, values lie end to end as *items*: a box alone, or the image of a block.
//
//   | box | stamp: 64 bits | body, to a multiple of 16 bytes |
//
// No two blocks ever get the same stamp, so the stamp, or a lone box, is a *witness*: while it stays, so has the value.
// The body of a value is drawn in parcel.ts. The body of a key is its canonical form and then, unless that tells how
// the key was spelled, the key as a value. In the place of its stamp is the offset of the part to read.

export const STAMP = 8;
export const BODY = 16;

// What `put` does.
export const ADD_OR_SET = 0;
export const ADD_ONLY = 1;
export const SET_IF_WITNESSED = 2;

// A negative result is a failure, after which the collection is as it was.
export const FULL = -1;
export const LOCK_TIMED_OUT = -2;
export const STAGE_FULL = -3;
export const ADDING_COMPLETED = -4;
