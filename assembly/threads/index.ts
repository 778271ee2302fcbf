// The columns' kernel on a memory that threads share.
export * from '../columns/index';
export { moveScratch } from '../columns/scratch';

// On shared memory, the same methods of typed arrays move a word or a byte at a time.

export function copy(to: usize, from: usize, bytes: usize): void {
  memory.copy(to, from, bytes);
}

export function fill(to: usize, byte: u8, bytes: usize): void {
  memory.fill(to, byte, bytes);
}
