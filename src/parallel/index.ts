export { useThreads } from './use-threads.js';
