// From assembly/staging. These are calls from Wasm to Wasm, which stand in for a second memory.
export declare function peek(address: usize): u64;
export declare function poke(address: usize, bits: u64): void;
export declare function reserve(end: f64): usize;

/** From the host: waits until a word no longer has this value, or returns false after `lockTimeout`. */
export declare function outwait(address: usize, value: i32): bool;
