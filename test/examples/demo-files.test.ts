import { parse } from 'csv-parse/sync';
import { strFromU8, unzipSync } from 'fflate';
import { readSheet } from 'read-excel-file/node';
import { describe, expect, it, vi } from 'vitest';
import { download } from '../../examples/demo/files/download.js';
import { hintsFor } from '../../examples/demo/files/hints.js';
import { joinTables } from '../../examples/demo/files/join.js';
import { readTable } from '../../examples/demo/files/read.js';
import { EqualityComparer, from, keyOrNull, StringComparer } from '../../src/index.js';

const read = (content, options?, name = 'a.csv') => readTable(name, Buffer.from(content), options);
const readJson = (content) => read(content, {}, 'a.json');
const cellsOf = ({ columns, rows }) => [columns, ...rows.map((row) => columns.map((name) => row[name]))];
const asking = (option, text) => expect.objectContaining({ option, message: expect.stringContaining(text) });

const CSV = 'id,name,amount\n007,"Müller, Inc.",-1.50\n9007199254740993,Globex,2\n';
const CELLS = [
  ['id', 'name', 'amount'],
  ['007', 'Müller, Inc.', '-1.50'],
  ['9007199254740993', 'Globex', '2'],
];
const joinedBy = (separator, newline = '\n') => CELLS.map((cells) => cells.join(separator)).join(newline);

describe('a CSV file', () => {
  it.each([
    ['as it is', CSV],
    ['with a byte order mark and CRLF', `\ufeff${CSV.replaceAll('\n', '\r\n')}`],
    ['with CR', CSV.replaceAll('\n', '\r')],
    ['with mixed line ends', CSV.replace('\n', '\r\n')],
    ['with semicolons', joinedBy(';')],
    ['with a declared separator', `sep=;\r\n${joinedBy(';', '\r\n')}`],
    ['as UTF-16 with tabs', Buffer.from(`\ufeff${joinedBy('\t')}`, 'utf16le')],
    ['with spaces after its commas', CSV.replace(/,(?![ "])/g, ', ').replace('Globex', '"Globex"')],
    ['with spaces before its quotes', CSV.replace(/,(?! )/g, ', ')],
    ['with a space before one quote', CSV.replace(',"', ', "')],
    ['with two spaces before one quote', CSV.replace(',"', ',  "')],
    ['with empty rows and columns', `,,,,\n${CSV.replace(/^.+$/gm, ',$&,')}\n,,,,\n`],
    ['with ids as text formulas', CSV.replace('007,', '="007",')],
  ])('is read %s', (_, content) => {
    const table = read(content);
    expect([cellsOf(table), table.notes]).toEqual([CELLS, []]);
  });

  it.each([
    [`Report,,\n\n${CSV}`, 2, 'Skipped 1 row above the header.'],
    [CSV + CSV, 4, 'Skipped 1 row with the header again.'],
    [`${CSV}Total,,0.5`, 3, 'The last row, “Total”, is taken as data.'],
    [CSV.replace('\n', '\n,,EUR\n'), 3, 'looks like a header or units'],
    [`${CSV}9.0072E+15,a,1`, 3, '“9.0072E+15” looks like a long id'],
  ])('says what is odd about %j', (content, rows, note) => {
    const table = read(content);
    expect([table.columns, table.rows.length, table.notes]).toEqual([CELLS[0], rows, [expect.stringContaining(note)]]);
  });

  it.each([
    [Buffer.from(CSV, 'latin1'), 'Line 2 is not UTF-8', { encoding: 'windows-1252' }, CELLS],
    [Buffer.from('a\nb', 'utf16le'), 'UTF-16', { encoding: 'UTF-16LE' }, [['a'], ['b']]],
    [
      'a;b,c\nd;e,f',
      'Line 1: the cells could be separated by "," or by ";". Choose the separator.',
      { separator: ';' },
      [
        ['a', 'b,c'],
        ['d', 'e,f'],
      ],
    ],
    [
      '7,x\n8,y',
      'Line 1: the row has the value "7", so it may be no header. Enter the header’s line, or 0 if there is none.',
      { header: 0 },
      [
        ['column 1', 'column 2'],
        ['7', 'x'],
        ['8', 'y'],
      ],
    ],
    [
      'Stock,\na,b\nc,d',
      'Line 1: this or line 2 could be the header',
      { header: 2 },
      [
        ['a', 'b'],
        ['c', 'd'],
      ],
    ],
    [
      'name\nAcme, Inc.\nGlobex',
      'Line 2: the row has more cells than the 1 of the header. Choose',
      { separator: '\x1e' },
      [['name'], ['Acme, Inc.'], ['Globex']],
    ],
    [
      'name\nAcme, Inc.\nGlobex, Inc.',
      'Line 1: this or line 2 could be the header',
      { header: 2 },
      [
        ['Acme', 'Inc.'],
        ['Globex', 'Inc.'],
      ],
    ],
  ])('asks where it is in doubt, and takes the answer: %#', (content, question, answer, cells) => {
    expect(() => read(content)).toThrow(asking(Object.keys(answer)[0], question));
    expect(cellsOf(read(content, answer))).toEqual(cells);
  });

  it.each([
    [' \n', /empty/],
    ['PK\x03\x04', /workbook/],
    ['<!DOCTYPE html><p>Sign in', /HTML/],
    ['<svg xmlns="http://www.w3.org/2000/svg"><path d="M0,0"/></svg>', /SVG, and not a table/],
    [Buffer.from('89504e470d0a1a0a0000000d', 'hex'), /an image, and not a table/],
    [Buffer.from('ffd8ffe000104a464946', 'hex'), /an image, and not a table/],
    [Buffer.from('7f454c46020101000000000000', 'hex'), /not a table/],
    [Buffer.from('1f8b0800', 'hex'), /gzip/],
    [`${CSV}1,"open,2\n3,b,4`, /Line 4, column "name": a quote opens that never closes/],
    [`${CSV}1,a,2,3`, /Line 4: the row has more cells than the 3 of the header/],
    ['a,'.repeat(2000), /more than 1,000 columns/],
  ])('is refused with the cause: %#', (content, message) => {
    expect(() => read(content)).toThrow(message);
  });

  it.each([
    'Client list;March 2024;;',
    'Client list;March 2024',
    ';Client list;;March 2024',
    'Clients;of;Oslo;',
    'Clients;2024;;',
  ])('skips the title %j, and says so', (title) => {
    const content = `${title}\n\nname;city;country;contact\nAcme;Oslo;Norway;Ann\nGlobex;Lima;Peru;Bo\n`;
    const { columns, notes } = read(content);
    expect([columns, notes]).toEqual([['name', 'city', 'country', 'contact'], ['Skipped 1 row above the header.']]);
  });

  it.each(['\n', '\n\n'])('is not split at the commas of its titles and its numbers: %j', (gap) => {
    const table = read(`Sales, by shop\nOslo, March 2024${gap}shop;amount\nNorth;1,50\nSouth;12,25\nWest;3,00\n`);
    expect(cellsOf(table)).toEqual([
      ['shop', 'amount'],
      ['North', '1,50'],
      ['South', '12,25'],
      ['West', '3,00'],
    ]);
    expect([table.format, table.notes]).toEqual([
      ['CSV with semicolons', 'UTF-8'],
      ['Skipped 2 rows above the header.'],
    ]);
  });

  it('has empty cells where a row ends early, and space around a cell only within quotes', () => {
    expect(cellsOf(read(`${CSV} 1 ," a "\n2\n`)).slice(3)).toEqual([
      ['1', ' a ', ''],
      ['2', '', ''],
    ]);
  });

  it('says so when the line that is given for the header is blank', () => {
    expect(() => read(`\n${CSV}`, { header: 1 })).toThrow(asking('header', 'Line 1: it has no names. Enter'));
  });

  it('takes a header that lacks one name, and leaves quotes inside a cell alone', () => {
    expect(read(',a,b\nx,y,z').columns).toEqual(['column 1', 'a', 'b']);
    expect(read('id,name,\n1,y,z').columns).toEqual(['id', 'name', 'column 3']);
    expect(cellsOf(read('a,b\n"x, ""y"", z", "w"'))[1]).toEqual(['x, "y", z', 'w']);
  });

  it('keeps every column, whatever its name', () => {
    expect(cellsOf(read('__proto__,a,a,,a (2)\nv,w,x,y,z'))).toEqual([
      ['__proto__', 'a', 'a 2', 'column 4', 'a (2)'],
      ['v', 'w', 'x', 'y', 'z'],
    ]);
  });

  it('reports progress', () => {
    const onProgress = vi.fn();
    readTable('a.csv', Buffer.from(`a,b\n${'x,y\n'.repeat(49_999)}`), {}, onProgress);
    expect(onProgress.mock.calls.flat()).toEqual([expect.closeTo(0.4), expect.closeTo(0.8)]);
  });
});

describe('a JSON file', () => {
  const RECORDS = [
    '{"id":"007","name":"Müller, Inc.","amount":-1.50}',
    '{"amount":2,"id":9007199254740993,"name":"Globex"}',
  ];

  it.each([`[${RECORDS}]`, `\ufeff${RECORDS.join('\r\n')}\n`, `{"count":2,"data":[${RECORDS}]}`])(
    'keeps the digits of %s',
    (text) => {
      expect(cellsOf(readJson(text))).toEqual(CELLS);
    },
  );

  it('of one line is one record, if its name says lines', () => {
    const line = '{"id":1,"items":[{"sku":"a"},{"sku":"b"}]}\n';
    for (const name of ['a.jsonl', 'a.NDJSON']) expect(read(line, {}, name).columns).toEqual(['id', 'items']);
    expect(readJson(line).notes).toEqual(['The rows are those of the list “items”.']);
  });

  it('gives nested fields columns of their own', () => {
    expect(cellsOf(readJson('[{"a":{"b":true},"a.b":"\\" 1.0","c":[1e400]},{"d":null}]'))).toEqual([
      ['a.b', 'a.b (2)', 'c', 'd'],
      ['true', '" 1.0', '[1e400]', ''],
      ['', '', '', ''],
    ]);
  });

  it.each([
    ['[{"a":1},]', /not valid JSON/],
    ['{"a":1}\n{"a":2}\n{"a"', /Line 3/],
    ['[{"a":1},[2]]', /Record 2/],
    ['{"a":[{}],"b":[{}]}', /several lists, “a” and “b”/],
    ['[]', /no columns/],
  ])('is refused if it is %s', (text, message) => {
    expect(() => readJson(text)).toThrow(message);
  });
});

const choose = (choice) => ({
  keys: [['k', 'the key']],
  comparer: 'exact',
  trim: false,
  zeros: false,
  kind: 'join',
  ...choice,
});

describe('the join', () => {
  const first = read('k,n\na,x\n"b ",x\né,x\n007,x\n,x\n9007199254740993,x\n0.5,x\nD,x');
  const second = read('the key,n\na,x\na,y\nb,x\nE,x\n7.0,x\n,x\n9007199254740992,x\n.5,x\nd,x');

  it.each([
    [{}, 2],
    [{ comparer: 'case' }, 3],
    [{ comparer: 'accents' }, 4],
    [{ trim: true }, 3],
    [{ zeros: true }, 3],
    [{ kind: 'leftJoin' }, 9],
    [{ kind: 'fullJoin' }, 16],
    [{ kind: 'antiJoin' }, 7],
    [
      {
        keys: [
          ['k', 'the key'],
          ['n', 'n'],
        ],
        comparer: 'case',
        trim: true,
        zeros: true,
      },
      4,
    ],
  ])('shows the code that ran for %j', (choice, rowCount) => {
    const joined = joinTables(first, second, choose(choice));
    const names = { from, keyOrNull, EqualityComparer, StringComparer, first: first.rows, second: second.rows };
    const [report, rows] = new Function(...Object.keys(names), `${joined.code} return [report, rows];`)(
      ...Object.values(names),
    );
    const cells = (row) => (row ? Object.values(row) : [null, null]);
    expect(joined.rows.toArray()).toEqual(rows.select((row) => [row].flat().flatMap(cells)).toArray());
    expect([joined.report, joined.rowCount, rows.count()]).toEqual([report, rowCount, rowCount]);
  });

  const hintsOf = (a, b, choice) => {
    const [tables, chosen] = [[read(a), read(b)], choose(choice)];
    return hintsFor(tables, chosen, joinTables(...tables, chosen).report);
  };

  it.each([
    ['007', '7', {}, 'Ignore spare zeros', '“Take 007 and 7.0 for 7”'],
    ['José', 'Jose', {}, 'Ignore case and accents', '“Ignoring case and accents”'],
    ['a ', 'A', {}, 'Ignore case and spaces', '“Ignoring case” and “Ignore surrounding spaces”'],
    ['a ', 'a', { comparer: 'accents', zeros: true }, 'Ignore spaces', '“Ignore surrounding spaces”'],
  ])('names the control that makes %j match %j', (a, b, choice, label, controls) => {
    const files = [`k,n\n"${a}",x`, `the key,n\n${b},x`];
    const [{ text, fix }, ...others] = hintsOf(...files, choice);
    expect([text, fix.label, others]).toEqual([
      `Another 1 row of the first file and 1 row of the second file would match with ${controls}.`,
      label,
      [],
    ]);
    expect(fix.rules).toMatchObject(choice);
    expect(hintsOf(...files, fix.rules)).toEqual([]);
  });

  it('matches nothing to a row with an empty cell in one of two key columns', () => {
    const keys = [
      ['k', 'k'],
      ['n', 'n'],
    ];
    const table = read('k,n,v\n,,1\na,,2\n,x,3\na,x,4');
    expect(joinTables(table, table, choose({ keys })).rows.toArray()).toEqual([['a', 'x', '4', 'a', 'x', '4']]);
  });

  it.each([{}, { zeros: true }, { trim: true }])('matches nothing to a key cell of only space under %j', (rules) => {
    const table = readJson('[{"k":" "},{"k":"\\u00a0"},{"k":"a"}]');
    const choice = choose({ keys: [['k', 'k']], ...rules });
    const joined = joinTables(table, table, choice);
    const shown = new Function('from', 'first', 'second', `${joined.code} return rows;`)(from, table.rows, table.rows);
    expect([joined.rows.toArray(), shown.count()]).toEqual([[['a', 'a']], 1]);
    expect(hintsFor([table, table], choice, joined.report)[0].text).toMatch(/^“k” is empty in 2 rows of the first/);
  });

  it('keeps the zeros that may be thousands, and says so', () => {
    const files = ['k\n12.000\n-1.000\n7.00\n0.000\n1234.000\n008.000', 'the key\n12\n-1\n7\n0\n1234\n8'];
    const { rows } = joinTables(read(files[0]), read(files[1]), choose({ zeros: true }));
    expect(rows.select(([, key]) => key).toArray()).toEqual(['7', '0', '1234', '8']);
    expect(hintsOf(...files, { zeros: true })).toEqual([
      { text: '“12.000” keeps its zeros, since its point may mark thousands.' },
    ]);
  });

  it.each([
    [
      'the key,open,client\nc,yes,Ann\nd,yes,Bo',
      'Try “name” = “client” as the key: those columns have values in common.',
    ],
    ['the key,n\nc,x', 'Try other columns as the key, and check that both files spell their values alike.'],
  ])('suggests other columns when nothing matches in %j', (other, advice) => {
    expect(hintsOf('k,paid,name\na,yes,Ann\nb,yes,Bo', other, {})).toEqual([
      { text: `No row matches, and no looser rule would help. ${advice}` },
    ]);
  });

  it('counts each row of a key that repeats', () => {
    const [{ text }] = hintsOf('k,n\n007,a\n007,b\n07,c\n8,d\n9,e', 'the key,n\n7,x\n8,y', {});
    expect(text).toBe(
      'Another 3 rows of the first file and 1 row of the second file would match with “Take 007 and 7.0 for 7”.',
    );
  });

  it('names the columns that are empty or repeat', () => {
    const keys = [
      ['k', 'the key'],
      ['n', 'm'],
    ];
    expect(hintsOf('k,n\na,\nb,x', 'the key,m\na,\nb,x\nb,x', { keys }).map(({ text }) => text)).toEqual([
      '“n” is empty in 1 row of the first file. Such a row matches nothing.',
      '“m” is empty in 1 row of the second file. Such a row matches nothing.',
      expect.stringMatching(
        /^“the key” with “m” repeats in the second file, so the join makes 2 rows out of 1 row of the first\./,
      ),
    ]);
  });

  it('shows the start of a result that is too large to download', async () => {
    const many = read(`k,the key\n${'x,x\n'.repeat(100_000)}`);
    const joined = joinTables(many, many, choose({}));
    expect([joined.columns, joined.rows.first()]).toEqual([
      ['k', 'the key', 'k (2)', 'the key (2)'],
      Array(4).fill('x'),
    ]);
    await expect(download(joined, 'csv')).rejects.toThrow(/has 10,000,000,000 rows/);
  });
});

describe('a download', () => {
  const AMOUNTS = ['-1.250,50 €', '-1 250', '-1\u202f250,50\u00a0€', "-1'250.50", '-¥500', '-5 %'];
  const ORDINARY = [
    ...AMOUNTS,
    '007',
    '9007199254740993',
    '-1.50',
    '+3',
    '-1,5',
    '-2e-3',
    '-5%',
    '-',
    'a "b",\nc',
    ' é ',
  ];
  const FORMULAS = ['=1+1', '+A1', '-1+1', '@SUM(A1)', '\t=1', ' =1', '-1 +A1', '-$A$1', '-1 250 €&A1', '-(1)'];
  const rows = [...ORDINARY, ...FORMULAS, '<b>\x01_x0041_'].map((text, i) => [text, i ? `-${i}.50` : null]);
  const joined = { columns: ['=text', 'number'], rows: from(rows), rowCount: rows.length };

  it('as CSV changes only what a spreadsheet would run, and says so', async () => {
    const { file, note } = await download(joined, 'csv');
    const cells = parse(Buffer.from(await file.arrayBuffer()), { bom: true });
    const expected = ["'=text", ...ORDINARY, ...FORMULAS.map((text) => `'${text}`), rows.at(-1)[0]];
    expect(cells.map(([text]) => text)).toEqual(expected);
    expect(note).toMatch(/^11 cells/);
  });

  it('as JSON changes nothing, however many rows there are', async () => {
    const many = Array(400).fill(rows).flat();
    const { file } = await download({ ...joined, rows: from(many), rowCount: many.length }, 'json');
    expect(JSON.parse(await file.text())).toEqual(many.map(([text, number]) => ({ '=text': text, number })));
  });

  const sheetOf = async (result) => Buffer.from(await (await download(result, 'xlsx')).file.arrayBuffer());
  const columnOf = (cells) => ({ columns: ['a'], rows: from(cells.map((cell) => [cell])), rowCount: cells.length });

  it('as a workbook has text as text, and a column of numbers as numbers', async () => {
    const bytes = await sheetOf(joined);
    const cells = await readSheet(bytes, { trim: false });
    expect(cells.slice(0, -1)).toEqual([
      joined.columns,
      ...rows.slice(0, -1).map(([text, n]) => [text, n && Number(n)]),
    ]);
    const files = unzipSync(bytes);
    expect(strFromU8(files['xl/sharedStrings.xml'])).toContain('&lt;b&gt;_x0001__x005f_x0041_');
    expect(strFromU8(files['xl/styles.xml'])).toContain('formatCode="0.00"');
  });

  it.each([
    [
      ['1.250', '12.000', '980'],
      ['1.250', '12.000', '980'],
    ],
    [
      ['1.250', '0.5', '980'],
      [1.25, 0.5, 980],
    ],
    [
      ['1234.567', '1'],
      [1234.567, 1],
    ],
    [
      ['10001', '00501'],
      ['10001', '00501'],
    ],
  ])('as a workbook reads %j in one way, or leaves it text', async (cells, expected) => {
    expect((await readSheet(await sheetOf(columnOf(cells)))).flat()).toEqual(['a', ...expected]);
  });

  it('as a workbook keeps words that every object has, and says when it is too large', async () => {
    const strings = strFromU8(unzipSync(await sheetOf(columnOf(['constructor', '__proto__'])))['xl/sharedStrings.xml']);
    expect(strings).toMatch(/_x0063_onstructor.*_x005f__proto__/);
    await expect(download({ ...joined, columns: Array(6).fill('a'), rowCount: 1e6 }, 'xlsx')).rejects.toThrow(
      /5,000,000 cells/,
    );
  });
});
