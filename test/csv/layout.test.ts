import { readCsv } from 'hashlinq/csv';
import { expect, it } from 'vitest';
import { MAX_COLUMNS, MAX_ROW_BYTES } from '../../src/csv/limits.js';
import { describeEngines } from '../support/engines.js';
import { bytesOf, errorOf } from './support.js';

const CLEAN = 'name,amount\nAnn,1.5\nBob,2\n';
const ROWS = [
  { name: 'Ann', amount: 1.5 },
  { name: 'Bob', amount: 2 },
];
const rowsOf = (input, options?) => readCsv(input, options).toArray();
const namesOf = (text) => readCsv(text).schema.map(({ name }) => name);

describeEngines('the layout of a file', () => {
  it('numbers the columns of a file that has no header and is given no names', () => {
    expect(rowsOf('7;x\n8;y;z', { header: [] })).toEqual([
      { 'column 1': 7, 'column 2': 'x', 'column 3': null },
      { 'column 1': 8, 'column 2': 'y', 'column 3': 'z' },
    ]);
    expect(rowsOf('', { header: [] })).toEqual([]);
  });

  it('tells which separator it took, and how many titles it skipped', () => {
    const layouts = [];
    for (const text of [CLEAN, `Report\n\nof 2024\n${CLEAN.replaceAll(',', '|')}`]) {
      readCsv(text, { onLayout: (layout) => layouts.push(layout) });
    }
    expect(layouts).toEqual([
      { separator: ',', titles: 0 },
      { separator: '|', titles: 2 },
    ]);
  });

  it.each([
    ['a byte order mark', `\ufeff${CLEAN}`],
    ['mixed line ends', 'name,amount\rAnn,1.5\r\nBob,2'],
    ['blank rows', '\n \nname,amount\n\nAnn,1.5\n,\n\t\nBob,2\n,,,\n\n'],
    ['space around cells', ' name , amount\n "Ann" ,\t1.5 \nBob, "2"\n'],
    ['tabs', CLEAN.replaceAll(',', '\t')],
    ['bars', CLEAN.replaceAll(',', '|')],
    ['semicolons and decimal commas', 'name;amount\nAnn;1,5\nBob;2,0\n'],
    ['a declared separator', `\ufeffsep=:\r\n${CLEAN.replaceAll(',', ':')}`],
    ['titles', `Report\n# of 2024\n${CLEAN}`],
    ['a padded title', `Report,\n,\n${CLEAN}`],
    ['titles with commas above semicolons', 'Report, 2024\nBerlin, May\nname;amount\nAnn;1,5\nBob;2,0\n'],
    ['empty columns around it', ',Report,,\n,name,amount,\n,Ann,1.5,\n,Bob,2,\n'],
    ['a separator after each row of data', 'name,amount\nAnn,1.5,\nBob,2,\n'],
  ])('may have %s', (_, text) => {
    expect(rowsOf(text)).toEqual(ROWS);
    expect(rowsOf(bytesOf(text).buffer)).toEqual(ROWS);
  });

  it.each([
    ['country,2019,2020\nPeru,1.5,17\n', ['country', '2019', '2020']],
    [',value\n0,1.5\n1,2\n', ['column 1', 'value']],
    [',value\na,x\nb,y\n', ['column 1', 'value']],
    ['a,a,a 2,\n1,2,3,4\n', ['a', 'a 3', 'a 2', 'column 4']],
    ['Details,,Values,\nid,name,low,high\n1,x,2,3\n', ['id', 'name', 'low', 'high']],
    ['id,tags\n1,a;b\n2,c;d\n', ['id', 'tags']],
    ['name;place\nLee, Ann;x\nRoe, Bob;y\n', ['name', 'place']],
    ['a;b;c\n1;2,5\n2;3,5;x\n', ['a', 'b', 'c']],
    ['"a;b","c ""d"""\n', ['a;b', 'c "d"']],
    ['note\na; b\nc\nd\n', ['note']],
    ['__proto__,constructor\n1,2\n', ['__proto__', 'constructor']],
  ])('of %j has the names %j', (text, names) => expect(namesOf(text)).toEqual(names));

  it('fills short rows with nulls, and keeps quotes that are part of a cell', () => {
    expect(rowsOf('a,b,c\n5" pipe\n"Al" Roe," x ","a" or "b"\n')).toEqual([
      { a: '5" pipe', b: null, c: null },
      { a: '"Al" Roe', b: ' x ', c: '"a" or "b"' },
    ]);
  });

  it('follows the options', () => {
    expect(rowsOf(`"odd, title\nx,y\n${CLEAN}`, { header: 3 })).toEqual(ROWS);
    expect(rowsOf('Ann 1.5\nBob 2', { header: ['name', 'amount'], separator: ' ' })).toEqual(ROWS);
    expect(rowsOf('', { header: ['a'] })).toEqual([]);
    const picked = readCsv('ID , Name,x\n007,Ann,1', { columns: { name: 'string', id: 'string' } });
    expect(picked.toArray().map(Object.entries)).toEqual([
      [
        ['name', 'Ann'],
        ['id', '007'],
      ],
    ]);
    expect(rowsOf(Buffer.from('a,b\né,ü', 'latin1'), { encoding: 'windows-1252' })).toEqual([{ a: 'é', b: 'ü' }]);
    expect(rowsOf(Buffer.from(`\ufeff${CLEAN}`, 'utf16le'), { encoding: 'utf-16le' })).toEqual(ROWS);
  });

  it.each([
    ['a;b,c\n1;2,3\n', {}, { line: 1, option: 'separator' }],
    ['Report, 2024\nname;amount, EUR\nAnn;1,5\nBob;2,5\n', {}, { line: 2, option: 'separator' }],
    ['Ann,25\nBob,31\n', {}, { line: 1, option: 'header' }],
    ['name\nAcme, Inc.\nGlobex, Inc.\n', {}, { line: 1, option: 'header' }],
    ['Report\n1,2\n3,4\n', {}, { line: 2, option: 'header' }],
    ['a,b\nx,y,z\np,q,r\n', {}, { line: 1, option: 'header' }],
    [`Owner,Ann\n\n${CLEAN}`, {}, { line: 1, option: 'header' }],
    [CLEAN, { header: 9 }, { line: 9, option: 'header' }],
    ['', {}, { line: 1 }],
    ['a,b\n1,2,3\n', {}, { line: 2, option: 'separator' }],
    ['a,b\n"x\r\ny",2\n\n3,4\n5,6,\n', {}, { line: 6, option: 'separator' }],
    ['a,b\n1,2\n3,"x\n4,5\n', {}, { line: 3, column: 'b' }],
    ['a,b\n"x,1\n"y",2\n', {}, { line: 2, column: 'a' }],
    ['"a,b\n1,2\n', {}, { line: 1 }],
    ['a,b\n"""\n\n",1\nx,y', { columns: { a: 'string', b: 'number' } }, { line: 5, column: 'b', option: 'columns' }],
    [CLEAN, { columns: { total: 'number' } }, { column: 'total', option: 'columns' }],
    ['Id,ID\n1,2', { columns: { id: 'number' } }, { column: 'id', option: 'columns' }],
    [CLEAN, { columns: { name: 'string', NAME: 'string' } }, { column: 'NAME', option: 'columns' }],
    [Buffer.from('a,b\n1,x\n2,é\n', 'latin1'), {}, { line: 3, option: 'encoding' }],
    [Buffer.from(CLEAN, 'utf16le'), {}, { line: 1, option: 'encoding' }],
    [Buffer.from([0x61, 0, 0x62]), { encoding: 'utf-16le' }, { option: 'encoding' }],
  ])('of %j with %j is refused at %j', (input, options, place) => {
    const { line, column, option, message } = errorOf(() => readCsv(input, options));
    expect({ line, column, option }).toEqual(place);
    for (const told of [line && `line ${line}`, column, option]) expect(message).toContain(told ?? '');
  });

  it('is refused for a broken character wherever that lies', () => {
    for (let at = 0; at < 140; at++) {
      const [before, after] = [`a\n${'x'.repeat(at)}`, 'x'.repeat(64)];
      expect(rowsOf(`${before}😀${after}`)).toHaveLength(1);
      for (const gap of ['x', after]) {
        const halves = Buffer.from(`${before}\xc3${gap}\xa9`, 'latin1');
        expect(errorOf(() => readCsv(halves))).toMatchObject({ line: 2, option: 'encoding' });
      }
    }
  });

  it('may reach the limits, but not pass them', () => {
    const header = (count) => Array.from({ length: count }, (_, i) => `c${i}`).join();
    expect(readCsv(`${header(MAX_COLUMNS)}\nx`).schema).toHaveLength(MAX_COLUMNS);
    expect(errorOf(() => readCsv(header(MAX_COLUMNS + 1))).message).toContain('16384 columns');
    expect(errorOf(() => readCsv(`${header(4000)}\n${'1\n'.repeat(1e5)}`)).message).toContain('lack');

    const longest = 'x'.repeat(MAX_ROW_BYTES - 1);
    expect(rowsOf(`a\n${longest}\ny`).map(({ a }) => a.length)).toEqual([longest.length, 1]);
    expect(errorOf(() => readCsv(`a\nb\n"${longest}\ny`)).message).toMatch(/line 3: .*16 MB/);
  });
});

it.each([
  [{ delimiter: ';' }, TypeError, 'delimiter'],
  [{ columns: ['a'] }, TypeError, 'columns'],
  [{ columns: { a: 'int' } }, RangeError, 'columns.a'],
  [{ separator: '::' }, RangeError, 'separator'],
  [{ onLayout: true }, TypeError, 'onLayout'],
  [{ header: true }, TypeError, 'header'],
  [{ header: 0 }, RangeError, 'header'],
  [{ decimalMark: ';' }, RangeError, 'decimalMark'],
  [{ dateOrder: 'ymd' }, RangeError, 'dateOrder'],
  [{ zone: 'Mars' }, RangeError, 'zone'],
  [{ nulls: 'NA' }, TypeError, 'nulls'],
  [{ encoding: 'morse' }, RangeError, 'encoding'],
])('refuses the options %j', (options, type, name) => {
  expect(() => readCsv(CLEAN, options)).toThrow(type);
  expect(() => readCsv(CLEAN, options)).toThrow(name);
});
