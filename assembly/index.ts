export { addInt, addInts, findInt, findInts, removeInt } from './int-keys';
export { idCount, reset, skipId, stage, wasteful } from './table';
export { addKey, findKey, removeFound, runBlock } from './tape-keys';
export { addWord, addWords, findWord, findWords, resetWords, wordCount } from './word-keys';
