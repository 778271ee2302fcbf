export { addInt, addInts, findInt, findInts, removeInt } from './int-keys';
export { workspace } from './memory';
export * from './sort';
export { reset, skipId, stage, wasteful } from './table';
export { addKey, findKey, removeFound, runBlock } from './tape-keys';
export { addWord, addWords, findWord, findWords, resetWords } from './word-keys';
