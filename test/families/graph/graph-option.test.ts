import { expect, test } from 'vitest';
import { Refusal } from '../../../generator/errors.js';
import { graphReader } from '../../../generator/families/graph/graph-option.js';
import { laplacian } from '../../../generator/math/graph.js';
import { range } from '../../../generator/math/matrix.js';
import { scratchFiles } from '../../support/scratch-files.js';

const saved = scratchFiles();
const read = (content, request = {}) => graphReader('graph')(saved(content), request);

test.each([
  ['an adjacency matrix', '2,1,0,0\n1,0,0.5,0\n0,0.5,0,1\n0,0,1,0'],
  ['a Laplacian', '3;-1;0;0\n-1;1,5;-0,5;0\n0;-0,5;1,5;-1\n0;0;-1;1'],
  ['a labelled matrix', ',a,b,c,d\na,2,1,0,0\nb,1,0,0.5,0\nc,0,0.5,0,1\nd,0,0,1,0'],
  ['edges from 0', '0 0 2\n0 1 1\n1 2 0.5\n2 3 1'],
  ['edges from 1, both ways', 'from,to,weight\n1,1,2\n1,2,1\n2,1,1\n3,2,0.5\n3,4,1'],
  ['edges with the weight first', 'weight,to,from\n2,0,0\n1,1,0\n0.5,2,1\n1,3,2'],
  ['edges headed row and column', 'row,col,w\n0,0,2\n1,0,1\n2,1,0.5\n3,2,1'],
  [
    'Matrix Market',
    '%%MatrixMarket matrix coordinate real symmetric\r\n% note\r\n4 4 4\r\n1 1 2\r\n2 1 1\r\n3 2 0.5\r\n4 3 1\r\n',
  ],
])('reads %s', (_, text) => {
  expect(read(text)).toEqual({
    nodes: 4,
    edges: [
      [0, 0, 2],
      [0, 1, 1],
      [1, 2, 0.5],
      [2, 3, 1],
    ],
  });
});

test('small tables are read the one way that makes sense', () => {
  expect(read('0,1,1\n1,0,1\n1,1,0').edges).toEqual([
    [0, 1, 1],
    [0, 2, 1],
    [1, 2, 1],
  ]);
  expect(read('0,1,1\n1,2,3\n2,3,1').nodes).toBe(4);
  expect(read('1,2\n2,3', { graphFormat: 'edges' }).nodes).toBe(3);
  expect(read('1,2\n2,3', { graphFormat: 'adjacency' }).nodes).toBe(2);
  expect(read('source,target\n1,2\n2,3').nodes).toBe(3);
});

test("a line's weights may have decimal commas", () => {
  expect(graphReader('line')(saved('1,0\n0,5\n2,5'), {}).edges).toEqual([
    [0, 1, 1],
    [1, 2, 0.5],
    [2, 3, 2.5],
  ]);
});

test('a normalised Laplacian printed to three digits is a graph', () => {
  const matrix = [
    [1, -0.707, 0],
    [-0.707, 1, -0.707],
    [0, -0.707, 1],
  ];
  expect(laplacian(read(matrix))[1][1]).toBeCloseTo(1, 12);
});

test.each([
  ['0,1,0,0\n1,0,1,0\n0,2,0,1\n0,0,1,0', 'row 2, column 3: 1 differs from 2 at row 3, column 2'],
  ['0,1,0\n2,0,1\n0,1,0', 'row 1, column 2: 1 differs from 2'],
  ['0,1,0,0\n1,0,-1,0\n0,-1,0,1\n0,0,1,0', 'row 2, column 3: the weight -1 is negative'],
  ['1,-1,0,0\n-1,0,1,0\n0,1,0,-1\n0,0,-1,1', 'row 2, column 3: 1 in a Laplacian means a negative weight'],
  ['1,-1,0,0\n-1,1,-1,0\n0,-1,2,-1\n0,0,-1,1', 'row 2, column 2: 1 is less than'],
  ['0,1,1\n1,2,-3\n2,3,1\n3,4,1', 'row 2, column 3: the weight -3 is negative'],
  ['0,1,1\n1,2\n2,3,1\n3,4,1', 'row 2, column 3: a value is missing'],
  ['0,1,1\n1,2.5,1', 'row 2, column 2: 2.5 is not a node'],
  ['0,1,1\n1,9,1', 'row 2, column 2: there is a node 9, but no edge names node 2'],
  ['0,1,1\n1,0,2', 'row 2, column 3: line 1 gives this edge the weight 1, not 2'],
  ['1,2\n2,3', 'is ambiguous'],
  ['0,1,0,0\n1,0,1,0', '2 rows and 4 columns'],
  [range(256).map((node) => [node, node + 1]), '257 nodes'],
])('refuses file %#', (content, message) => {
  expect(() => read(content)).toThrow(Refusal);
  expect(() => read(content)).toThrow(message);
});

test('built-in graphs', () => {
  const builtIn = (text, size?) => graphReader('graph')(text, { size });
  expect(builtIn('cycle', 12)).toEqual(builtIn('cycle:12'));
  expect(builtIn('grid:3x2').edges).toHaveLength(7);
  expect(builtIn('bidiagonal:2:0.25').edges).toContainEqual([1, 2, 0.25]);
  expect(builtIn('skeleton:25').edges).toHaveLength(24);
  for (const text of ['cycle', 'cycle:2', 'skeleton:16', 'grid:4:2', 'zgrid:4:-1', 'path:2x2', 'grid:17']) {
    expect(() => builtIn(text)).toThrow(Refusal);
  }
});
