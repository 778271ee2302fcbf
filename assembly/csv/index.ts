// src/csv/machine/steps.ts says what each step does, and protocol.ts beside it draws the memory.
export { copyTexts, emptyEqual, listCells, locate } from './cells';
export { findKnown, numberTexts } from './dictionary';
export { fillEmpty, narrow, toInts } from './narrow';
export { readNumbers, readWithPlaces } from './numbers';
export { copyBeyondAscii, countLines, scan } from './scan';
export { matchDates, matchNumbers } from './shapes';
export { transpose } from './transpose';
