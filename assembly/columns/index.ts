export { bytesCell, floatCells, longCells, textCells } from './cells';
export { allocate, isExhausted, reset } from './heap';
export { cellIds, countOf, intIds, newTable } from './ids';
export { narrow, prepareAscii } from './text';
export { deposit, tupleCells } from './tuples';
