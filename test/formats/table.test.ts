import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Refusal } from '../../generator/errors.js';
import { LIST, placeIn, readNumberTable } from '../../generator/formats/table.js';
import { numbersIn, tableIn, vectorsIn } from '../support/tables.js';
import { scratchFiles } from '../support/scratch-files.js';

const read = (text, wanted?) => numbersIn(text, { wanted });
const EXPECTED = [
  [1.5, -2, 3],
  [4, 5, 0.25],
];

describe('forms of one table', () => {
  test.each(
    Object.entries({
      commas: '1.5,-2,3\n4,5,0.25\n',
      'commas and blanks': ' 1.5, -2,\t3\n4 , 5, .25',
      semicolons: '1,5;-2;3\r\n4;5;0,25\r\n',
      tabs: '1,5\t-2\t3\r4\t5\t0,25\r',
      spaces: '  1.5  -2 3\n\t4 5   0.25',
      'spaces and decimal commas': '1,5 -2 3\n4 5 0,25',
      quotes: '"1,5","-2", "3"\n"4","5","0,25"',
      'declared separator': 'sep=;\n1,5;-2;3\n4;5;0,25',
      'title and header': 'Matrix 2, saved 2024-01-02\n\na,b,c\n1.5,-2,3\n4,5,0.25',
      'padded title': '2x3 matrix;;\n;;\n1,5;-2;3\n;;\n4;5;0,25',
      'title over spaces': 'A 2 by 3 matrix\n1.5 -2 3\n4 5 0.25',
      'row labels': 'name,x0,x1,x2\ny0,1.5,-2,3\ny1,4,5,0.25',
      pandas: ',0,1,2\n0,1.5,-2,3\n1,4,5,0.25',
      'R write.csv': '"","V1","V2","V3"\n"1",1.5,-2,3\n"2",4,5,0.25',
      'R write.table': '"V1" "V2" "V3"\n"1" 1.5 -2 3\n"2" 4 5 0.25',
      'an index column': '#,a,b,c\n1,1.5,-2,3\n2,4,5,0.25',
      comments: '# 1,2,3\n% two\n1.5,-2,3 // first\n4,5,0.25 # second',
      'empty edge columns': ',1.5,-2,3,,\n,4,5,0.25,',
      'Unicode minus and exponents': '15E-1,−2,+3\n4.,0x5,2.5e−1',
      C: '{\n  { 1.5, -2, 3 },\n  { 4, 5, 0.25 }\n};',
      'a fenced block in full-width digits': '```csv\n１．５，－２，３\n4,5,0.25\n```',
      MATLAB: 'A = [1.5 -2 3;\n4 5 0.25];',
      Markdown: '| a | b | c |\n| --- | --- | --- |\n| 1.5 | -2 | 3 |\n| 4 | 5 | 0.25 |',
    }),
  )('%s', (_, text) => expect(read(text)).toEqual(EXPECTED));
});

test.each([
  ['1,2,3\n4,5\n6,7,8', 'row 2, column 3: a value is missing'],
  ['1,2\n4,5,6\n7,8,9', 'row 1, column 3: a value is missing'],
  ['r0,1\nr1,5,6\nr2,8,9', 'row 1, column 2: a value is missing'],
  ['1,2\n3,4\n5,6,7', 'row 3, column 3: a value is left over'],
  ['a,b,c\n\n1,,3\n4,5,6', 'row 1 (line 3), column 2: a value is missing'],
  ['1\t\t3\n\t5\t6', 'row 1, column 2: a value is missing'],
  ['x,2,3\n4,5,6', 'row 1, column 1: "x" is not a number'],
  ['gain\nabout 1\n2', 'row 1 (line 2), column 1: "about"'],
  ['1\n\n3\n4', 'row 2, column 1: a value is missing'],
  ['w\n""\n3\n4', 'row 1 (line 2), column 1: a value is missing'],
  ['1\n2\n""\n', 'row 3, column 1: a value is missing'],
  ['1\n\n2\n\n\n\n4', 'row 3 (line 4), column 1: a value is missing'],
  ['O.5\n2', 'row 1, column 1: "O.5"'],
  ['a,b,c\n1,2,\n3,4,', 'column 3: a value is missing. This row has 2 and the header has 3'],
  ['l,2,3', 'row 1, column 1: "l" is not a number'],
  ['1,2,3O\n4,5,6', 'row 1, column 3: "3O" is not a number'],
  ['NaN,NaN\n1,2', 'row 1, column 1: "NaN"'],
  ['#DIV/0!,1\n1,2', 'row 1, column 1: "#DIV/0!"'],
  ['1,#N/A\n1,2', 'row 1, column 2: "#N/A"'],
  ['1/2,1/2\n1,2', 'row 1, column 1: "1/2"'],
  ['1 2 3\n4,5,6\n7,8,9', 'row 1, column 1: "1 2 3"'],
  ['1,2\na,b\n3,4', 'row 2, column 1: "a"'],
  ['1,234;5\n6;7', 'row 1, column 1: "1,234" may mean 1.234 or 1234'],
  ['1,5;2.5', 'row 1, column 2: "2.5" has another decimal mark'],
  ['1,05\n2,5', '"1,05" may be one number or two'],
  ['9007199254740993', 'too large to hold exactly'],
  ['1e999', 'too large'],
  ['title\n\n', 'holds no numbers'],
  ['', 'holds no numbers'],
])('refuses %j', (text, message) => {
  expect(() => read(text)).toThrow(Refusal);
  expect(() => read(text)).toThrow(message);
});

test.each(['title\n""\nw\n1\n2\n3', 'title\n\n1\n2\n3\n\n\n', '1\n\n2\n\n3', '1\n\n# the rest\n2\n3'])(
  'blank lines only space the column %j',
  (text) => {
    expect(read(text)).toEqual([[1], [2], [3]]);
  },
);

test('an empty cell among decimal commas does not make two columns of them', () => {
  expect(() => read('0,5\n\n0,25\n1,5', LIST)).toThrow('row 2, column 1: a value is missing');
});

test('a first row that counts up is data', () => {
  expect(read('0,1,2\n1,5,6')).toHaveLength(2);
});

test('other cells settle what 1,234 means', () => {
  expect(read('1,234;0,5')).toEqual([[1.234, 0.5]]);
  expect(read('"1,234","1,234,567.5"')).toEqual([[1234, 1234567.5]]);
});

test('a comma is decimal where one column is expected', () => {
  expect(read('1,5\n2', LIST)).toEqual([[1.5], [2]]);
  expect(read('1,5')).toEqual([[1, 5]]);
});

test('integers are exact at any size', () => {
  const vectors = vectorsIn('-123456789012345678901234567890 1.20e2 7.0 +3');
  expect(vectors).toEqual([[-123456789012345678901234567890n, 120n, 7n, 3n]]);
  expect(() => vectorsIn('1 2.0000000000000000001')).toThrow('m.csv, row 1, column 2');
});

test('a caller can name the line of a row', () => {
  const table = tableIn('a,b\n1,2\n\n3,4');
  expect(table.header).toEqual(['a', 'b']);
  expect(placeIn(table, 1, 0)).toBe('m.csv, row 2 (line 4), column 1');
});

describe('files', () => {
  const saved = scratchFiles();
  const folder = import.meta.dirname;
  const text = 'Größe\n1.5,-2,3\n4,5,0.25\n';

  test.each([
    ['UTF-8 with a mark', Buffer.from(`\ufeff${text}`)],
    ['UTF-16LE', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['UTF-16BE', Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
    ['UTF-16 without a mark', Buffer.from(text, 'utf16le')],
    ['Latin-1', Buffer.from(text, 'latin1')],
  ])('%s', (_, bytes) => expect(readNumberTable(saved(bytes))).toEqual(EXPECTED));

  test('says why a file cannot be read', () => {
    expect(() => readNumberTable(join(folder, 'absent'))).toThrow('no such file');
    expect(() => readNumberTable(folder)).toThrow('is a folder');
    expect(() => readNumberTable(saved(Buffer.from('PK\x03\x04\0\0workbook')))).toThrow('damaged workbook');
    expect(() => readNumberTable(saved(Buffer.from('\x7fELF\0\x01 a program')))).toThrow('not a text file');
  });
});
