export { addCounts, addMaxima, addMinima, addSums, areGroups, widenInts } from './aggregates';
export { bytesCell, floatCells, longCells, textCells } from './cells';
export { translate } from './codes';
export { allocate, isExhausted, reset } from './heap';
export { cellIds, countOf, intIds, newTable } from './ids';
export { countMisses, keepRows } from './matches';
export { narrow, prepareAscii } from './text';
export { deposit, tupleCells } from './tuples';
