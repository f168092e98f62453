import { expect, test } from 'vitest';
import { Refusal } from '../../../generator/errors.js';
import { graphReader } from '../../../generator/families/graph/graph-option.js';
import { Reading } from '../../../generator/formats/reading.js';
import { laplacian } from '../../../generator/math/graph.js';
import { range } from '../../../generator/math/matrix.js';
import { scratchFiles } from '../../support/scratch-files.js';
import { graphAt } from '../../support/tables.js';

const saved = scratchFiles();
const read = (content, request = {}) => graphAt(saved(content), request);

test.each([
  ['an adjacency matrix', '2,1,0,0\n1,0,0.5,0\n0,0.5,0,1\n0,0,1,0'],
  ['a Laplacian', '3;-1;0;0\n-1;1,5;-0,5;0\n0;-0,5;1,5;-1\n0;0;-1;1'],
  ['a labelled matrix', ',a,b,c,d\na,2,1,0,0\nb,1,0,0.5,0\nc,0,0.5,0,1\nd,0,0,1,0'],
  ['edges from 0', '0 0 2\n0 1 1\n1 2 0.5\n2 3 1'],
  ['edges from 1, both ways', 'from,to,weight\n1,1,2\n1,2,1\n2,1,1\n3,2,0.5\n3,4,1'],
  ['edges with the weight first', 'weight,to,from\n2,0,0\n1,1,0\n0.5,2,1\n1,3,2'],
  ['edges headed row and column', 'row,col,w\n0,0,2\n1,0,1\n2,1,0.5\n3,2,1'],
  ['edges with ids', 'edge,source,target,length\n1,1,1,2\n2,1,2,1\n3,2,3,0.5\n4,3,4,1'],
  ['edges headed by a comment', '# weight source target\n2 0 0\n1 0 1\n0.5 1 2\n1 2 3'],
  ['edges with a cost first', 'cost,a,b\n2,0,0\n1,1,0\n0.5,2,1\n1,3,2'],
  ['edges under units', 'from,to,weight\n-,-,m\n0,0,2\n0,1,1\n1,2,0.5\n2,3,1'],
  ['edges under a title', 'Edges from one node to another\n0 0 2\n0 1 1\n1 2 0.5\n2 3 1'],
  ['edges in JSON', '{"nodes": 4, "edges": [[0, 0, 2], [0, 1, 1], [1, 2, 0.5], [2, 3, 1]]}'],
  ['a flat matrix in C', 'float a[16] = {2,1,0,0,\n1,0,0.5,0,\n0,0.5,0,1,\n0,0,1,0};'],
  [
    'one triangle in Matrix Market',
    '%MatrixMarket matrix coordinate real general\n4 4 4\n1 1 2\n1 2 1\n3 2 .5\n3 4 1',
  ],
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

test.each([
  'source,target\nleft hip,knee\nknee,"foot, left"',
  'left hip,knee\nknee,"foot, left"',
  'joint;next;length\nleft hip;knee;1\nknee;foot, left;1',
  'Id\tSource\tTarget\tType\n0\tleft hip\tknee\tUndirected\n1\tknee\tfoot, left\tUndirected',
])('named nodes are numbered in order of appearance: %j', (text) => {
  const { names, edges } = read(text);
  expect([names, edges.join(' ')]).toEqual([['left hip', 'knee', 'foot, left'], '0,1,1 1,2,1']);
});

test.each([
  ['node1 node2\nnode2 node3', 'node1 node2 node3'],
  ['node1,node2,0.5\nnode2,node3,2', 'node1 node2 node3'],
  ['h i\ni j\nj k', 'h i j k'],
  ['F3 C3\nC3 C4', 'F3 C3 C4'],
  ['(0, 0) (1, 0)\n(0, 0) (0, 1) 2.0', '(0, 0) (1, 0) (0, 1)'],
  ['Source,Target\nHall,Room #1\nHall,Room #2', 'Hall Room #1 Room #2'],
  ['source,target,weight\nsource,a,1\na,target,1', 'source a target'],
  ['u1 1\nu2 1\nu2 2', 'u1 1 u2 2'],
  ['{"nodes": ["a", "b", "c"], "edges": [[0, 1]]}', 'a b c'],
])('every name in %j is a node', (text, names) => expect(read(text).names.join(' ')).toBe(names));

test('a dense matrix is refused when it has more edges than a long line may', () => {
  const ones = saved(range(400).map(() => Array(400).fill(1)));
  expect(() => graphReader('line')(ones, new Reading(), {})).toThrow('row 328: past the limit');
});

test('a declared size keeps a node that has no edge', () => {
  expect(read('%%MatrixMarket matrix coordinate pattern symmetric\n5 5 1\n3 2')).toEqual({
    nodes: 5,
    edges: [[1, 2, 1]],
  });
  expect(read('{"edges": [[0, 1]], "nodes": 3}').nodes).toBe(3);
});

test('options settle an edge list that is in doubt', () => {
  expect(read('Source,Target,Type\n0,1,Directed', { graphFormat: 'edges' }).edges).toEqual([[0, 1, 1]]);
  expect(read('4 3\n0 1\n1 2\n2 3', { labels: 'first-row' }).nodes).toBe(4);
  expect(read('one,other\na,b\nb,c', { labels: 'first-row' }).names).toEqual(['a', 'b', 'c']);
  expect(read('one,other\na,b\nb,c', { labels: 'none' }).nodes).toBe(5);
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
  expect(graphReader('line')(saved('1,0\n0,5\n2,5'), new Reading(), {}).edges).toEqual([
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
  ['source,target\nsource,a\na,target', 'may be a header or an edge'],
  ['ann,bob,friend\nbob,cy,foe', '"friend" is not a number'],
  ['{"nodes": [{"id": 0}], "links": [{"source": 0, "target": 0}]}', 'write_edgelist'],
  ['weight,to,from\n1,0,1\n-3,1,2', 'row 2 (line 3), column 1: the weight -3 is negative'],
  [
    'Source,Target,Type\n0,1,Directed',
    'directed, and none leads back. To take every edge as undirected, add --graph-format edges',
  ],
  ['source,target,cost,length\n0,1,2,3', 'the columns "cost" and "length" could each hold the weights'],
  ['source,target,weight\na,b,', 'column 3: a value is missing'],
  ['source,target\n0,1\n1,2\n2,l', 'column 2: "l" is not a number, as the other nodes are'],
  ['4 3\n0 1\n1 2\n2 3', 'may be the numbers of nodes and edges'],
  ['4 4 3\n2 1 1\n3 2 2\n4 3 1', 'may be the numbers of nodes and edges'],
  ['one,other\na,b\nb,c', 'may be a header or an edge'],
  ['e,n1,n2\n1,1,2\n2,2,3\n3,3,4\n4,4,1', 'the column "e" may number the rows'],
  ["0 1 {'weight': 'heavy'}", 'is not a number'],
  ['0 1 {}\n1 2', 'line 2: "1 2" is not two nodes and a dictionary'],
  ['{"nodes": 2, "edges": [[0, 1], [1, 2]]}', 'declares only 2 nodes'],
  ['%%MatrixMarket matrix coordinate real general\n3 3 3\n1 2 1\n2 1 1\n2 3 1', 'must be symmetric'],
  ['%%MatrixMarket matrix coordinate real symmetric\n300 300 0', 'past the limit'],
  ['0,1,0,0\n1,0,1,0', '2 rows and 4 columns'],
  [range(256).map((node) => [node, node + 1]), '257 nodes'],
])('refuses file %#', (content, message) => {
  expect(() => read(content)).toThrow(Refusal);
  expect(() => read(content)).toThrow(message);
});

test('built-in graphs', () => {
  const builtIn = (text, size?) => graphReader('graph')(text, new Reading(), { size });
  expect(builtIn('cycle', 12)).toEqual(builtIn('cycle:12'));
  expect(builtIn('grid:3x2').edges).toHaveLength(7);
  expect(builtIn('bidiagonal:2:0.25').edges).toContainEqual([1, 2, 0.25]);
  expect(builtIn('skeleton:25').edges).toHaveLength(24);
  for (const text of ['cycle', 'cycle:2', 'skeleton:16', 'grid:4:2', 'zgrid:4:-1', 'path:2x2', 'grid:17']) {
    expect(() => builtIn(text)).toThrow(Refusal);
  }
});
