// src/columnar/machine/steps.ts says what each step does.
export { addCounts, addExtremes, addLongs, addMoments, addSums, addTotal, foldSums } from './aggregates';
export { findInBuckets, rehash } from './buckets';
export { calculateFloats, calculateLongs } from './calculate';
export { between, bounds, compare } from './compare';
export {
  divideLongs,
  floatsToInts,
  floatsToLongs,
  intsToFloats,
  intsToLongs,
  longsToFloats,
  splitLongs,
  widen,
} from './convert';
export { dateParts, shiftTimes } from './dates';
export { addInOrder, addToWindow, addWords, deposit, findInWindow, hashWords } from './keys';
export { findMarks, mark } from './marks';
export { countMatches, distribute, expand } from './matches';
export { blend, combine, countFlags, dropRows, gather, rowsWhere, scatter, sequence } from './rows';
export { keepHaving } from './search';
export { addTexts, foldAscii, foldText, isAscii } from './text';
