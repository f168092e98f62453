import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Reading } from '../../generator/formats/reading.js';
import { readNumberTable } from '../../generator/formats/table.js';
import { range } from '../../generator/math/matrix.js';
import { graphAt } from '../support/tables.js';

// The files were written by the tools themselves; see samples/write.py and samples/write.m.
const folder = join(import.meta.dirname, 'samples');
const samples = (content) => readdirSync(folder).filter((name) => name.startsWith(content));
const read = (name, options?) => readNumberTable(join(folder, name), new Reading(options));

const INTS = range(3).map((row) =>
  range(18).map((column) => (((row + 2) * (column + 3) ** 3) % 4001) - 2000),
);

test.each(samples('ints'))('%s', (name) => expect(read(name)).toEqual(INTS));

test.each(samples('reals'))('%s', (name) => {
  expect(read(name)).toEqual(INTS.map((row) => row.map((value) => value / 16)));
});

test.each(samples('line'))('%s', (name) => {
  const { nodes, edges } = graphAt(join(folder, name));
  expect(`${nodes}: ${edges.join(' ')}`).toBe('4: 0,1,1.5 1,2,2 2,3,1');
});

test('a workbook with several sheets needs --variable', () => {
  const name = 'several-sheets.xlsx';
  expect(() => read(name, { variable: 'Formula' })).toThrow('the formula in "B1" has no saved value');
  expect(() => read(name)).toThrow(
    'several sheets: "Sheet", "Other", "Formula" and "Date". Choose one with --variable.',
  );
  expect(() => read(name, { variable: 'Date' })).toThrow('column 2: "45293 as a date" is not a number');
  expect(read(name, { variable: 'Other' })).toEqual([[1, 2]]);
  expect(read(name, { variable: 'Sheet' })).toEqual(INTS);
});
