import { describe, expect, test } from 'vitest';
import { Refusal } from '../../generator/errors.js';
import { LIST } from '../../generator/formats/table.js';
import { npyBytes, xlsxBytes } from '../support/table-writers.js';
import { numbersIn, summaryOf, vectorsIn } from '../support/tables.js';

/** A matrix as "1 2; 3 4". */
const read = (text, settings?) =>
  numbersIn(text, settings)
    .map((row) => row.join(' '))
    .join('; ');

function cases(title, readings, refusals) {
  describe(title, () => {
    test.each(readings)('reads %j as %s', (...[text, matrix, settings]) =>
      expect(read(text, settings)).toBe(matrix),
    );
    test.each(refusals)('refuses %j: %s', (...[text, words, settings]) => {
      expect(() => read(text, settings)).toThrow(Refusal);
      expect(() => read(text, settings)).toThrow(words);
    });
  });
}

const list = { wanted: LIST };
const mem = { name: 'k.mem' };

cases(
  'delimited text',
  [
    ['Unnamed: 0,a,b\n5,1,2\n9,3,4', '1 2; 3 4'],
    ['k,x0,x1\n0,1,2\n1,3,4', '1 2; 3 4'],
    ['i,j,k\n0,1,2\n1,3,4', '0 1 2; 1 3 4'],
    ['dc,ac1,ac2\n1,1,2\n2,3,4\n3,5,6', '1 1 2; 2 3 4; 3 5 6', { labels: 'none' }],
    ['dc,ac1,ac2\n1,1,2\n2,3,4\n3,5,6', '1 2; 3 4; 5 6', { labels: 'first-column' }],
    ['# k x0 x1\n0 1 2\n1 3 4', '1 2; 3 4'],
    ['0,1\n5,6\n7,8', '5 6; 7 8', { labels: 'first-row' }],
    ['9,8,7\n6,1,2\n5,3,4', '1 2; 3 4', { labels: 'both' }],
    ['2 3\n1 2 3\n4 5 6', '1 2 3; 4 5 6', { labels: 'first-row' }],
    ['c0 c1\n40 12\n24 19', '40 12; 24 19'],
    ['x [V],y [V]\n1,2\n3,4', '1 2; 3 4'],
    ['[1] Ahmed and others\n1,2\n3,4', '1 2; 3 4'],
    ['1,2,3,\n4,', '1 2; 3 4', { shape: '2x2' }],
    ['1\n2\n3\n4', '1 2; 3 4', { shape: '2x2' }],
    ['1 2 3\n4 5', '1; 2; 3; 4; 5', list],
    ['n,w\n0,0.5\n1,0.25', '0.5; 0.25', list],
    ['0x7f,0x100', '127 256'],
    ['0xff,-0x80', '255 -128'],
    ['0xff,0x40', '-1 64', { wordWidth: 8 }],
    ['0xff,0x40', '255 64', { wordWidth: 9 }],
    ['1 2\n3 4\n\n5 6\n7 8', '1 2; 3 4; 5 6; 7 8', { shape: '4x2' }],
    ['| k | x0 | x1 |\n|---|---|---|\n| 0 | 1 | 2 |\n| 1 | 3 | 4 |', '1 2; 3 4'],
    ['|    |  0 |  1 |\n|---:|---:|---:|\n|  0 | 1 | 2 |\n|  1 | 3 | 4 |', '1 2; 3 4'],
    ['0,1,2,3\n4,5,6,7', '0 1 2 3; 4 5 6 7'],
    ['DC,64,64\nAC,83,36', '64 64; 83 36'],
    ['Kernel (4x2), scale = [64]\n1,2\n3,4', '1 2; 3 4'],
  ],
  [
    ['dc,ac1,ac2\n1,1,2\n2,3,4\n3,5,6', 'the column "dc" may number the rows or be data. Add --labels'],
    ['index,a,b\n0,1,2\n2,3,4', 'the column "index"'],
    ['0,1\n5,6\n7,8', 'may be a header, as pandas writes one, or data. Add --labels first-row'],
    ['0,1,2\n0.5,1.5,2.0\n1.0,1.0,1.0', 'may be a header'],
    ['2 2\n5 6\n7 8', "may be the table's size"],
    ['1 2\n3 4\n\n5 6\n7 8', 'line 4: a second matrix starts here'],
    ['radix = 16\n40 53\n24 19', 'speaks of a radix'],
    ['0xff,0x40', '"0xff" may mean 255 or -1. Give the width of its words: --word-width 8'],
    ['0x1ff', 'has 9 bits, and a word has 8', { wordWidth: 8 }],
    ['1,2,3,4,5', 'it holds more than 4 values, so --shape 2x2', { shape: '2x2' }],
    ['1,2,3', 'it holds 3 values, so --shape 2x2', { shape: '2x2' }],
    ['a,b,c,d\n1,2,3,4\n5,6,7,8', 'it declares rows of 4', { shape: '4x2' }],
    ['[1]\n2\n3', '"[1]" is not a number'],
    ['1 2 3\n4 5\n6 7 8', 'row 2, column 3: a value is missing', list],
    ['0,1,2\n0.7,6e-17,0', 'may be a header'],
    ['0,1,2\n0.1,0.2,0.3', 'may be a header', list],
    ['2\n1 2\n3 4', "may be the table's size, or data. Add --labels first-row"],
    ['0,1,2,3\n64,64,64,64\n83,36,-36,-83', 'may be a header'],
    ['rows=3 cols=3\n1 2 3\n4 5 6', 'it declares 3 x 3, and its numbers make 2 x 3'],
    ['rows: 2\ncols: 2\ndata: [1., 2., 3., 4.]', 'it declares 2 x 2, and its numbers make 1 x 4'],
    ['// hex\n40 40\n53 24', 'speaks of a radix'],
    ['4000 2000\n1e00 3e01', 'a word like "1e00"'],
    ['a0 a1\n01 02', 'a word like "a0"'],
    ['TRUE,FALSE\n1,2', '"TRUE" is not a number'],
    ['     [,1] [,2]\n[1,]    1    3', 'write.csv'],
  ],
);

cases(
  'square brackets',
  [
    ['[3,5;2,9]', '3 5; 2 9'],
    ['[1, 2, 3]', '1 2 3'],
    ['[1; 2]', '1; 2'],
    ['[1 -2\n 3 -4]', '1 -2; 3 -4'],
    ['K = [1, 2;\n 3, 4;\n];', '1 2; 3 4'],
    ['K = [[1 2]; [3 4]]; % rows', '1 2; 3 4'],
    ['[1, 2],\n[3, 4],', '1 2; 3 4'],
    ['((1, 2), (3, 4))', '1 2; 3 4'],
    ['Out[3]: \narray([[1., 2.],\n       [3., 4.]])', '1 2; 3 4'],
    ['>>> K\ntensor([[1, 2], [3, 4]], dtype=torch.int8)', '1 2; 3 4'],
    ['The 2-point kernel:\n```\n[[1 2]\n [3 4]]\n```', '1 2; 3 4'],
    ['export const k: number[][] = [\n  [1, 2], // row 0\n  [3, 4],\n];', '1 2; 3 4'],
    ['[[[1, 2], [3, 4]]]', '1 2; 3 4'],
    ['[1, 2,\n 3, 4]', '1 2; 3 4'],
    ['[1, 2, 3, 4]', '1 2; 3 4', { shape: '2x2' }],
    ['A = [1 2];\nB = np.array([[3], [4]]) * 2\nC = [5 6]', '5 6', { variable: 'C' }],
    ['w = [1 2 3\n 4 5]', '1; 2; 3; 4; 5', list],
    ['[0.5,0.25]', '0.5; 0.25', list],
    ['A = [[1, 2]]\nB = [[5, 6]]\nB = B.T', '1 2', { variable: 'A' }],
    ['K = [1 2];\ny = K * x, z = 2;', '1 2'],
  ],
  [
    ['A = [1 2];\nB = [3 4];', 'several arrays: "A" and "B". Choose one with --variable.'],
    ['A = [1 x];\nB = [3 4];', 'several arrays'],
    ['A = [1 2];', 'it has no array "B". Give --variable one of "A".', { variable: 'B' }],
    ['A = [1 2];\nA = A / 2;', '"A" is changed here'],
    ['A = [1 2];\nA(1, 2) = 5;', '"A" is changed here'],
    ['A = [1 2] / 64;', '"/" follows the array'],
    ['A = np.array([[1, 2]]) // 2', 'follows the array'],
    ['A = 0.5 * [1 2];', 'only a part of "A = 0.5 * [1 2]"'],
    ['A = -[1 2];', 'only a part of'],
    ["A = [1 2; 3 4]';", '--transpose'],
    ['[1 - 2]', '"-" follows a number'],
    ['[1-2 3]', '"-" follows a number'],
    ['[1/2 3]', '"/" follows a number'],
    ['[1 pi]', '"pi" is not a number'],
    ['[1+2i 3]', 'follows a number'],
    ['[1,5 2,5]', 'both commas and blanks'],
    ['[[1 2 ... 5]]', 'were not printed'],
    ['[[1 2]\n ...\n [3 4]]', '"..."'],
    ['[[1, 2], [3]]', 'row 2 (line 1), column 2: a value is missing'],
    ['[[1, 2], [3,, 4]]', 'a value is missing'],
    ['[[1, 2], 3]', '"3" stands where a list'],
    ['[[1, 2], [3, 4]', 'the file ends'],
    ['[[1, 2], [3, null]]', '"null" is not a number'],
    ['[[[1], [2]], [[3], [4]]]', 'a second matrix'],
    ['[[1, 2]]\n[[3, 4]]', 'a second matrix'],
    ['A = [1 2]\n3 4', 'row 1, column 1: "A" is not a number'],
    ['A = [1 2]\n3 4]', '"3" is outside the brackets'],
    ['[1, 2, 3,\n 4, 5, 6]', 'a flat list of 6 values. Give its rows and columns with --shape'],
    [`[${'0.12345678 '.repeat(6).trim()}\n ${'0.12345678 '.repeat(6).trim()}]`, 'a flat list of 12 values'],
    ['[[1, 2], [3, 4]]', 'it declares rows of 2', { shape: '1x4' }],
    ['np.array([[1, 0.5]], dtype=int)', '0.5 does not fit the declared type, int'],
    ['int8([1 200])', '200 does not fit the declared type, int8'],
    ['array([[1, 2]], shape=(2, 2))', 'declared as 2 x 2'],
    ['s.K = [1 2];\ns.K = s.K / 2;', '"K" is changed here'],
    ['K = [1 2], K = K / 2', '"K" is changed here'],
    ['K = [1 2];\nfor i = 1:2, K(i) = 0; end', '"K" is changed here'],
    ['K = np.array([[1, 2]])\nK *= 2', '"K" is changed here'],
    ['array([[1, 2, 3], [4, 5, 6]], shape=(3, 2))', 'declared as 3 x 2'],
    ['K = [1, 2, 3, 4, 5, 6,\n 1, 2, 3, 4, 5, 6]', 'such as --shape 2x6'],
  ],
);

cases(
  'JSON objects',
  [
    ['{"name": "k", "scale": -2, "tags": ["a"], "k": {"rows": [[1, 2], [3, 4]]}}', '1 2; 3 4'],
    ['{"rows": 2, "cols": 2, "data": [1, 2, 3, 4]}', '1 2; 3 4'],
    ['{"a": [[1]], "b": [[2]], "c": [[3]]}', '2', { variable: 'b' }],
    ['{"data": [1, 2, 3, 4, 5, 6], "shape": [2, 3]}', '1 2 3; 4 5 6', { shape: '2x3' }],
  ],
  [
    ['{"a": [[1]], "b": [[2]]}', 'several arrays: "a" and "b"'],
    ['{"data": [[1, 2]], "rows": 2}', 'declares the size 2 x ?'],
    ['{"data": [[1, 200]], "dtype": "int8"}', 'does not fit the declared type'],
    ['{"data": [[1 2]]}', 'follows a number'],
    ['{"data": [[1, 2]]} 3', 'the end of the file'],
    ['{"shape": [2, 2], "order": "F", "data": [1, 3, 2, 4]}', 'runs down the columns'],
    ['[{"a": 1}]', 'a list of JSON objects'],
    ['{"data": [1, 2, 3, 4, 5, 6], "shape": [2, 3]}', 'Add --shape 2x3'],
    ['{"data": [1, 2, 3, 4, 5, 6], "shape": [2, 3]}', 'Add --shape 2x3', { shape: '3x2' }],
  ],
);

cases(
  'C',
  [
    ['int16_t k[2][2] = {{0x40, 0xffc0}, {-0x40, 64}};', '64 -64; -64 64'],
    ['uint16_t k[1][1] = {{0xffc0u}};', '65472'],
    ['uint16_t k[1][1] = {{0xffc0u}};', '-64', { wordWidth: 16 }],
    ['int k[1][2] = {{0xffc0, (short)0xffc0}};', '65472 -64'],
    ['typedef signed char TCoeff;\nconst TCoeff k[][1] = {{0xc0}};', '-64'],
    ['TCoeff k[][1] = {{0xc0}};', '-64', { wordWidth: 8 }],
    ['int k[2][2] = {1, 2, 3, 010};', '1 2; 3 8'],
    ['double k[][2] = {{1e-1L, .5F}};', '0.1 0.5'],
    [
      '#ifndef K_H\n#define K_H\n#define N (1 << 1)\nconst int shift = 6;\nint k[N * N / 2][N] PROGMEM = {1, 2, 3, 4};\n#endif',
      '1 2; 3 4',
    ],
    ['const char *names[] = {"a{", "b"};\nint f(void) { return 1; }\nint k[1][2] = {{1, 2}};', '1 2'],
    ['constexpr std::array<std::array<int, 2>, 2> k = {{{1, 2}, {3, 4}}};', '1 2; 3 4'],
    ['#define K { \\\n {1, 2}, \\\n {3, 4} }', '1 2; 3 4'],
    ['{ 1, 2 },\n{ 3, 4 },', '1 2; 3 4'],
    ['int a[1] = {1}, b[2] = {2, 3};', '2 3', { variable: 'b' }],
    ['typedef short row_t[3];\ntypedef row_t mat_t[2];\nconst mat_t k = {1, 2, 3, 4, 5, 6};', '1 2 3; 4 5 6'],
    ['typedef signed char s;\nint k[] = {(s)0xc0};', '-64'],
    ['int k[1] = {1};\nvoid f() { int y[2] = {0, 0}; y[0] = k[0]; }', '1', { variable: 'k' }],
    ['short k[ROWS][COLS] = {1, 2, 3, 4};', '1 2; 3 4', { shape: '2x2' }],
  ],
  [
    ['int k[2][3] = {{1, 2}, {3, 4}};', 'declared as [2][3], but this row has 2'],
    ['int k[3][2] = {{1, 2}, {3, 4}};', 'declared as [3][2], but it has 4 values'],
    ['#define N 3\nint k[N] = {1, 2};', 'declared as [3]'],
    ['int k[6] = {1, 2, 3,\n4, 5, 6};', '--shape'],
    ['int k[300][2] = {{1, 2}};', 'its size, 300 x 2, is past the limit'],
    ['int8_t k[] = {1, 200};', '200 does not fit the declared type, int8_t'],
    ['int k[] = {0.5};', '0.5 does not fit'],
    ['unsigned k[] = {-1};', '-1 does not fit'],
    ['int8_t k[] = {0x1ff};', '0x1ff does not fit'],
    ['char k[] = {0xc0};', '--word-width'],
    ['int k[] = {64 -2, 3};', '"-" follows a number'],
    ['int k[] = {A, B};', '"A" is not a number'],
    ['int k[] = {1,\n#if X\n2,\n#endif\n3};', '"#" is not a number'],
    ['int k[] = {[1] = 2};', 'line 1'],
    ['{010, 020}', 'octal'],
    ['int k[2][1][2] = {{{1, 2}}, {{3, 4}}};', 'a second matrix'],
    ['int a[] = {1};\nint b[] = {2};', 'several arrays: "a" and "b"'],
    ['int k[] = {1};\nvoid f() { k[0] = 2; }', '"k" is changed here'],
    ['int k[] = {1}; /* more', 'never ends'],
    ['typedef short mat_t[3][2];\nconst mat_t k = {{1, 2}, {3, 4}};', 'declared as [3][2]'],
    ['short k[2][COLS] = {1, 2, 3, 4};', 'does not settle the sizes'],
    [
      '#ifdef HIGH\n#define N 2\n#else\n#define N 4\n#endif\nint k[][N] = {1, 2, 3, 4};',
      'does not settle the sizes',
    ],
  ],
);

cases(
  'Verilog',
  [
    [
      "localparam signed [7:0] K [0:1][0:1] = '{'{8'sd64, -8'sd128}, '{8'hc0, 8'b0000_0011}};",
      '64 -128; -64 3',
    ],
    [
      "module m #(parameter W = 16, N = 2) ();\nlogic signed [W-1:0] k [N] = '{8'shff, 8'hff};\nendmodule",
      '-1 255',
    ],
    ["reg [7:0] k [0:1] = '{8'hc0, 8'h40};", '192 64'],
    ["reg [7:0] k [0:1] = '{8'hc0, -8'd2};", '-64 -2', { wordWidth: 8 }],
    ["localparam int K [1:0][0:1] = '{'{1, 2}, '{3, 4}};", '3 4; 1 2'],
    ["localparam real K [2] = '{0.5, -1e-1};", '0.5 -0.1'],
    ["localparam [31:0] K = {8'sd1, 8'sd2, 8'sd3, -8'sd4};", '1 2; 3 -4', { shape: '2x2' }],
    [
      "typedef logic signed [7:0] coef_t;\nlocalparam coef_t [0:1][1:0] K = '{'{1, 2}, '{3, 8'hc0}};",
      '2 1; -64 3',
    ],
    [
      "package p;\ntypedef logic signed [7:0] mat_t [1:0][2];\nlocalparam mat_t K = '{'{1, 2}, '{3, 4}};\nendpackage",
      '3 4; 1 2',
    ],
    ["logic signed [7:0] k [1:0][2];\nassign k = '{'{1, 2}, '{3, 8'hc0}};", '3 -64; 1 2'],
    ["localparam [15:0] K = {8'd1, 8'd192};", '1 -64', { wordWidth: 8 }],
  ],
  [
    ["localparam signed [7:0] K [3] = '{1, 2};", 'declared as [3]'],
    ["localparam signed [7:0] K [2] = '{1, 200};", '200 does not fit the declared type, signed [7:0]'],
    ["localparam signed [7:0] K [2] = '{1, 4'hff};", 'does not fit its own 4 bits'],
    ["localparam signed [7:0] K [2] = '{1, 8'hxx};", '"xx" is not a hex word'],
    ["localparam [15:0] K = {8'hc0, 8'h40};", '--word-width 8'],
    ["localparam [31:0] K = {8'd1, 8'd2};", 'declared with 32 bits, and its parts have 16'],
    ["localparam int K [2] = '{2{1}};", 'follows a number'],
    ["localparam int K [2] = '{default: 1};", '"default" is not a number'],
    ["localparam [15:0] K [2] = '{8'sh40, 8'shc0};", '-64 does not fit the declared type, unsigned [15:0]'],
    [
      "module m;\nreg [7:0] k [0:1];\ninitial begin k[0] = 8'sd64; end\nendmodule",
      'written out in brackets or braces',
    ],
  ],
);

cases(
  'MATLAB and Octave',
  [
    ['>> K\n\nK =\n\n  2×2 int8 matrix\n\n  1  2\n  3  4\n', '1 2; 3 4'],
    ['K =\n\n   1.0e+03 *\n\n    0.0640    1.5000\n', '64 1500'],
    [' Columns 1 and 2:\n\n 1 2\n\n Column 3:\n\n 3\n', '1 2 3'],
    ['A =\n 1 2\nB =\n 3 4\n', '3 4', { variable: 'B' }],
    [
      '# name: s\n# type: string\n# elements: 1\n# length: 1\nx\n# name: D\n# type: diagonal matrix\n# rows: 2\n# columns: 2\n1\n2\n',
      '1 0; 0 2',
    ],
  ],
  [
    ['A =\n 1 2\nB =\n 3 4\n', 'several variables: "A" and "B"'],
    ['K =\n Columns 1 through 2\n 1 2\n Columns 4 through 5\n 1 2', 'column 3 should come next'],
    ['K =\n Columns 1 through 2\n 1 2\n 3 4\n Column 3\n 1', 'these columns have 1 rows'],
    ['K =\n  3×2 int8 matrix\n 1 2', 'it declares 3 x 2'],
    ['K =\n   (1,1)   5', 'the display of a sparse matrix'],
    ['# name: M\n# type: matrix\n# rows: 2\n# columns: 2\n 1 2\n', 'declares 2 lines of numbers, and has 1'],
    ['# name: M\n# type: complex matrix\n# rows: 1\n# columns: 1\n (1,2)\n', 'has the type "complex matrix"'],
  ],
);

const market = (type, body) => `%%MatrixMarket matrix ${type}\n${body}\n`;
cases(
  'Matrix Market',
  [
    [market('array real symmetric', '2 2\n1\n2\n3'), '1 2; 2 3'],
    [market('array real skew-symmetric', '2 2\n5'), '0 -5; 5 0'],
    [market('coordinate pattern general', '2 3 1\n1 2'), '0 1 0; 0 0 0'],
  ],
  [
    [market('array real general', '2 2\n1\n2\n3'), 'it declares 4 entries, and the file has 3'],
    [market('coordinate real general', '2 2 1\n1 1 1\n2 2 1'), 'an entry is left over'],
    [market('coordinate real general', '2 2 1\n3 1 1'), 'outside the 2 x 2 matrix'],
    [market('coordinate real general', '2 2 2\n1 1 1\n1 1 2'), 'line 3 gives row 1, column 1 already'],
    [market('coordinate integer general', '2 2 1\n1 1 0.5'), 'not an integer'],
    [market('coordinate complex general', '1 1 1\n1 1 1 1'), 'complex'],
    [market('coordinate real general', '9999999 9999999 1'), 'past the limit'],
  ],
);

const coe = (radix, values) =>
  `memory_initialization_radix=${radix};\nmemory_initialization_vector=\n${values};\n`;
cases(
  'memory files',
  [
    [coe(16, '40,\n53,\n24,\n19'), '64 83; 36 25', { shape: '2x2' }],
    [coe(2, '1100 0011'), '-4 3', { wordWidth: 4 }],
    [coe(10, '64,64,\n83,-36'), '64 64; 83 -36'],
    ['; FIR\nradix=16; hex\nCoefficient_Width=10;\ncoefdata=3c0,040;', '-64 64'],
    ['ff c0\n40 12', '-1 -64; 64 18', { wordWidth: 8 }],
    ['x0,x1\nff,40\nc0,12', '-1 64; -64 18', { wordWidth: 8 }],
    ['/* two\nlines */ @0 40 12 // row 0\n@2 2_4 19', '64 18; 36 25', { ...mem, wordWidth: 8 }],
    ['40 12', '40 12', { ...mem, radix: 10 }],
    ['40 -12', '40 -12', mem],
    ['40 12', '64 18', { radix: 16 }],
    ['dc ac\n40 12', '40 12', { radix: 10 }],
    ['101 11', '5 3', { ...mem, radix: 2, wordWidth: 8 }],
    ['4000 2000\n1e00 3e01', '16384 8192; 7680 15873', { wordWidth: 16 }],
    ['1001 1010', '-7 -6', { wordWidth: 4 }],
    ['c0 c1\n40 53', '-64 -63; 64 83', { wordWidth: 8 }],
    ['c0 40\nc1 53', '-64 64; -63 83', { wordWidth: 8 }],
    ['c0 c1\n40 5b', '64 91', { wordWidth: 8, labels: 'first-row' }],
    ['be,64\nad,83', '64; 83', { labels: 'first-column' }],
  ],
  [
    [coe(16, '40,\n53,\n24,\n19'), '--shape 2x2'],
    [coe(16, 'c0'), '"c0" may mean 192 or -64'],
    [coe(16, '3c0'), '--word-width 10'],
    [coe(2, '12'), '"12" is not a binary word'],
    [coe(7, '1'), 'the radix must be'],
    [coe(10, '1,,2'), 'a value is missing'],
    [coe(10, '1;\n2'), 'belongs to no keyword'],
    ['coefdata=1,2;', '--radix'],
    ['ff c0\n40 12', '--word-width 8'],
    ['40 12\n24 19', '--word-width 8; for decimal numbers, add --radix 10', mem],
    ['0040 0012', '--word-width 16'],
    ['x0,x1\nff,40\nc0,12', '--word-width 8'],
    ['@0 40\n@4 12', 'the address "@4" should be @1', { ...mem, wordWidth: 8 }],
    ['xx xx\n40 12', '"xx" is not a hex word', { ...mem, wordWidth: 8 }],
    ['101 11', '--radix 2 or --radix 16', { ...mem, wordWidth: 8 }],
    ['WIDTH=8;\nDEPTH=1;\nCONTENT BEGIN\n0 : 40;\nEND;', '.mif'],
    ['40 40\n40 80', 'add --radix 16 or --radix 2; for decimal numbers, add --radix 10', { wordWidth: 8 }],
    ['ff fe\n1 2', 'a word like "ff"'],
    ['ff 1\nfe 2', 'a word like "ff"'],
  ],
);

test.each([
  ["'<c8'", '(1, 1)', [1, 2], 'are not real numbers'],
  ["'<f4'", '(2, 2)', [1, 2, 3], 'declares 4 values, and only 3 follow'],
  ["'<f4'", '(1, 2)', [1, 2, 3], 'declares 2 values, and more follow'],
  ["'<f4'", '(1, 2)', [1, NaN], 'value 2 is NaN'],
  ["'<f4'", '(4,)', [1, 2, 3, 4], '--shape 2x2'],
  ["'<f4'", '(2, 1, 2)', [1, 2, 3, 4], 'a second matrix'],
  ["'<f4'", '(999, 2)', [], 'past the limit'],
])('refuses a .npy file of %s %s with %j', (type, shape, values, words) => {
  const bytes = npyBytes(
    `{'descr': ${type}, 'fortran_order': False, 'shape': ${shape}, }`,
    Float32Array.from(values),
  );
  expect(() => read(bytes)).toThrow(words);
});

test('a sheet of hex words takes --radix', () => {
  const cells = ['ff', '40'].map((word) => `<c t="inlineStr"><is><t>${word}</t></is></c>`);
  expect(read(xlsxBytes(`<row>${cells.join('')}</row>`), { radix: 16, wordWidth: 8 })).toBe('-1 64');
});

describe('vectors for 16-bit lanes', () => {
  test.each([
    ['0x0064 0xff9f 0x0010 0xfff0'],
    ['0064 ff9f 0010 fff0'],
    ['0x64,-0x61,16,-16'],
    ['64 ff9f 10 fff0', { radix: 16 }],
    ['64 9f 10 f0', { wordWidth: 8 }],
    ['64\nff9f\n10\nfff0', { name: 'v.hex' }],
    ['0000000001100100 1111111110011111 0000000000010000 1111111111110000'],
    ['[100, -97,\n16, -16]'],
  ])('%j', (...[text, settings]) => expect(vectorsIn(text, settings)).toEqual([[100n, -97n, 16n, -16n]]));

  test.each([
    ['0x1ffff 0 0 0', 'has 17 bits, and a word has 16'],
    ['0064 0097 0010 0016', '--radix 16'],
    ['64 ff9f 10 fff0', '--radix 16'],
    ['[1, 2, 3, 4, 5]', "the list ends with 1 of a vector's 4 samples"],
  ])('refuses %j', (text, words) => expect(() => vectorsIn(text)).toThrow(words));

  test('blocks follow each other', () => {
    expect(vectorsIn('[[[1], [2]], [[3], [4]]]', { lanes: 1 }).join()).toBe('1,2,3,4');
  });
});

test.each([
  ['1,2\n3,4', 'comma-separated text: 2 x 2.'],
  [
    '# one\nKernel B\nk;x0;x1\n0;1,5;2\n1;3;4 # two',
    'semicolon-separated text, with decimal commas: 2 x 2; left out the line "Kernel B", the header "k;x0;x1", the column "k" and 2 comments.',
  ],
  [
    'int shift = 6;\nshort k[1][2] = {{1, 2}};',
    'a C array of short, "k": 1 x 2; left out the value of "shift".',
  ],
  [coe(16, '40,53'), 'a .coe file, in hex, with no word taken as negative: 1 x 2.'],
])('says what it read of %j', (text, words) => expect(summaryOf(text)).toBe(`Read m.csv as ${words}`));
