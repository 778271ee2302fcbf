// src/csv/machine/steps.ts says what each step does, and protocol.ts beside it draws the memory.
export { copyTexts, emptyEqual, listCells, locate } from './cells';
export { numberTexts } from './dictionary';
export { narrow, toInts } from './narrow';
export { readNumbers } from './numbers';
export { countLines, isAscii, scan } from './scan';
export { matchDates, matchNumbers } from './shapes';
