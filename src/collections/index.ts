export { Deque } from './deque.js';
export { List } from './list.js';
export { Queue } from './queue.js';
export { Stack } from './stack.js';
