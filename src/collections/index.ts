export { Deque } from './deque.js';
export { LinkedList, LinkedListNode } from './linked-list.js';
export { List } from './list.js';
export { type CollectionChange, ObservableCollection } from './observable-collection.js';
export { PriorityQueue } from './priority-queue.js';
export { Queue } from './queue.js';
export { Stack } from './stack.js';
