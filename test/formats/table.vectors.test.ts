import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, test } from 'vitest';
import { Reading } from '../../generator/formats/reading.js';
import { numbersOf, readList, readNumberTable } from '../../generator/formats/table.js';
import { graphAt, vectorsIn } from '../support/tables.js';

// Files that are easy to misread. They lie beside the vectors, and their README gives these results.
const path = (name) => join(process.env.DCTGEN_VECTORS, '..', 'files', name);
const matrix = (name, options?) => readNumberTable(path(name), new Reading(options));

beforeEach(({ skip }) => skip(!existsSync(path('')), 'there is no files folder beside the vectors'));

test.each([
  ['indented.json', '3,5;2,9'],
  ['matlab-one-line.txt', '3,5;2,9'],
  ['radix-16.coe', '64,83;36,25', { shape: '2x2' }],
  ['hex-rows.mem', '-1,-64,-83;64,18,36;25,80,50', { wordWidth: 8 }],
  ['c-hex-int16.h', '64,64;64,-64'],
  ['pandas-unnamed.csv', '64,64;83,-36'],
  ['index-column.csv', '64,64,64,64;83,36,-36,-83;64,-64,-64,64;36,-83,83,-36'],
  ['octave-two-variables.txt', '1,2;3,4', { variable: 'N' }],
  ['matlab-columns.txt', '7,-2,4,9,3;1,6,-5,-8,2'],
  ['c-float-suffix.h', '0.5,0.25;0.75,-0.125'],
  ['c-first-row-inline.h', '7,-2,4;1,6,-5'],
  ['c-block-comment.h', '7,-2,4;1,6,-5'],
  ['dense.mtx', '7,-2,4;1,6,-5'],
])('%s', (...[name, rows, options]) => expect(matrix(name, options).join(';')).toBe(rows));

test.each([
  ['numpy-wrapped.txt', 12],
  ['numpy-repr.txt', 8],
])('%s', (name, size) => expect(matrix(name).map((row) => row.length)).toEqual(Array(size).fill(size)));

test.each([
  ['radix-16.coe', '--shape'],
  ['hex-rows.mem', '--word-width'],
  ['octave-two-variables.txt', '"M" and "N"'],
])('%s is refused without an option', (name, words) => expect(() => matrix(name)).toThrow(words));

const LINE = '0,1,1 1,2,2 2,3,1';
test.each([
  ['isolated-node.mtx', 5, LINE],
  ['one-percent.mtx', 4, LINE],
  ['laplacian.mtx', 4, LINE],
  ['networkx.edgelist', 4, LINE],
  ['gephi.csv', 4, LINE],
  ['edge-ids.csv', 5, '0,1,1 0,4,1 1,2,1 2,3,1 3,4,1'],
  ['named-nodes.csv', 5, '0,1,1 1,2,1 2,3,1 3,4,2'],
])('%s', (name, nodes, edges) => {
  const graph = graphAt(path(name));
  expect([graph.nodes, graph.edges.join(' ')]).toEqual([nodes, edges]);
});

test('c-ragged-window.h', () =>
  expect(numbersOf(readList(path('c-ragged-window.h'))).flat()).toHaveLength(8));

test('hex-vectors.txt', () => {
  expect(vectorsIn(readFileSync(path('hex-vectors.txt')))).toEqual([[100n, -97n, 16n, -16n]]);
});
