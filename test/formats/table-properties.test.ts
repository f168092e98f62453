import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Refusal } from '../../generator/errors.js';
import { graphOfTable } from '../../generator/formats/graph-table.js';
import { Reading } from '../../generator/formats/reading.js';
import { LIST, MATRIX, tableOf } from '../../generator/formats/table.js';
import { openVectorFile } from '../../generator/formats/vector-file.js';
import { range } from '../../generator/math/matrix.js';
import { WRITERS } from '../support/table-writers.js';
import { numbersIn, tableIn, vectorsIn } from '../support/tables.js';

const seed = Number(process.env.DCTGEN_SEED ?? 1);
const scale = Number(process.env.DCTGEN_RUNS ?? 1);
const entry = fc.oneof(fc.integer({ min: -32768, max: 32767 }), fc.integer({ min: -2, max: 12 }));
const matrices = (most) =>
  fc
    .tuple(fc.integer({ min: 1, max: most }), fc.integer({ min: 1, max: 2 * most }))
    .chain(([rows, columns]) =>
      fc.array(fc.array(entry, { minLength: columns, maxLength: columns }), {
        minLength: rows,
        maxLength: rows,
      }),
    );

const GRAPH = { ...MATRIX, kind: 'graph' };
const READINGS = [
  (content, settings) => numbersIn(content, settings),
  (content, settings) => numbersIn(content, { name: settings?.name, wanted: LIST }),
  (content, settings) => vectorsIn(content, { name: settings?.name, lanes: 2 }),
  (content, settings) => graphOfTable(tableIn(content, { ...settings, wanted: GRAPH })).edges,
];

/** Any other error fails the test, and so does a hang. */
function expectTableOrRefusal(content, settings?) {
  for (const read of READINGS) {
    let rows;
    try {
      rows = read(content, settings);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      expect(error.message).toMatch(/^[mk]\.\w+[ ,:][^\p{C}]*[.]$/u);
      continue;
    }
    expect(new Set(rows.map((row) => row.length)).size).toBeLessThan(2);
    expect(rows.flat().every((value) => typeof value === 'bigint' || Number.isFinite(value))).toBe(true);
  }
}

const fragment = fc.constantFrom(
  ...`[ ] { } ( ) '{ , ; = - + . ... " ' # % // /* */ @ @5 0x ff 0 1 9999999999 1e999 nan e : \\ < & a N`.split(
    ' ',
  ),
  ...[
    '\n',
    '\n\n',
    ' ',
    '\t',
    '\r',
    '\0',
    '\xff',
    '[0]',
    '#define ',
    'array(',
    "0'h",
    '# name: K\n',
    'K =\n',
  ],
);
const edits = fc.array(fc.tuple(fc.nat(), fc.nat(6), fc.oneof(fragment, fc.constant(''))), {
  minLength: 1,
  maxLength: 4,
});

function edited(content, changes) {
  return changes.reduce((bytes, [where, cut, text]) => {
    const at = where % (bytes.length + 1);
    return Buffer.concat([bytes.subarray(0, at), Buffer.from(text, 'latin1'), bytes.subarray(at + cut)]);
  }, Buffer.from(content));
}

const EDGE_LISTS = {
  networkx: (m) =>
    m.map(([weight], at) => `${at} ${at + 1} {'weight': ${Math.abs(weight)}, 'k': 'v'}\n`).join(''),
  Gephi: (m) =>
    `Id,Weight,Target,Type,Source\n${m.map(([weight], at) => `${at},${Math.abs(weight)},n${at + 1},Undirected,n${at}\n`).join('')}`,
};

describe.each(Object.entries(WRITERS))('%s', (_, { write, settings }) => {
  test('gives back the matrix that was written', () => {
    const isKept = (matrix) => {
      expect(numbersIn(write(matrix), settings?.(matrix))).toEqual(matrix);
      const vectors = vectorsIn(write(matrix), { ...settings?.(matrix), lanes: matrix[0].length });
      expect(vectors).toEqual(matrix.map((row) => row.map(BigInt)));
    };
    fc.assert(fc.property(matrices(7), isKept), { seed, numRuns: 40 * scale });
  });

  test('is read whole across the pieces of a long file', () => {
    const matrix = range(200).map((row) =>
      range(101).map((column) => ((row * 977 + column * 131) % 65536) - 32768),
    );
    expect(numbersIn(write(matrix), settings?.(matrix)).join(';')).toBe(matrix.join(';'));
  });

  test('gives a table or a refusal when it is damaged', () => {
    const damaged = (matrix, changes) =>
      expectTableOrRefusal(edited(write(matrix), changes), settings?.(matrix));
    fc.assert(fc.property(matrices(3), edits, damaged), { seed, numRuns: 100 * scale });
  });
});

describe.each(Object.entries(EDGE_LISTS))('an edge list from %s', (_, write) => {
  test('gives back the line that was written', () => {
    const isKept = (matrix) => {
      const edges = matrix
        .map(([weight], at) => [at, at + 1, Math.abs(weight)])
        .filter((edge) => edge[2] > 0);
      expect(graphOfTable(tableIn(write(matrix), { wanted: GRAPH }))).toMatchObject({
        nodes: matrix.length + 1,
        edges,
      });
    };
    fc.assert(fc.property(matrices(7), isKept), { seed, numRuns: 40 * scale });
  });

  test('gives a graph or a refusal when it is damaged', () => {
    const damaged = (matrix, changes) => expectTableOrRefusal(edited(write(matrix), changes));
    fc.assert(fc.property(matrices(3), edits, damaged), { seed, numRuns: 100 * scale });
  });
});

test('any bytes give a table or a refusal', () => {
  const content = fc.oneof(
    fc.uint8Array({ maxLength: 200 }),
    fc.array(fragment, { maxLength: 30 }).map((parts) => parts.join('')),
  );
  fc.assert(
    fc.property(content, (bytes) => expectTableOrRefusal(bytes)),
    { seed, numRuns: 1500 * scale },
  );
});

/** A file that never ends. */
function endless(start, repeated, name = 'k.txt') {
  const chunk = Buffer.from(repeated.repeat(Math.ceil(2 ** 16 / repeated.length)));
  const head = Buffer.concat([Buffer.from(start), chunk]);
  const file = { name, head, bytesRead: head.length, chunks: undefined };
  file.chunks = (function* () {
    for (yield head; ; file.bytesRead += chunk.length) yield chunk;
  })();
  return file;
}

describe.each([
  ['CSV', '', '1,2,3,4\n'],
  ['JSON', '[', '[1,2,3,4],'],
  ['a JSON object', '{"k": [', '[1,2,3,4],'],
  ['MATLAB', 'K = [', '1 2 3 4;'],
  ["MATLAB's display", 'K =\n', ' 1 2 3 4\n'],
  ['C', 'int k[][4] = {', '{1,2,3,4},'],
  ['Verilog', "localparam int k[][4] = '{", "'{1,2,3,4},"],
  ['.coe', 'radix=10;\ncoefdata=', '1,2,3,4,\n'],
  ['.mem', '@0\n', '0001 0002 0003 0004\n'],
])('%s without an end', (_, start, repeated) => {
  test('is refused soon after it passes the limit of a matrix', () => {
    const file = endless(start, repeated);
    expect(() => tableOf(file, MATRIX, new Reading(start[0] === '@' ? { wordWidth: 16 } : {}))).toThrow(
      'past the limit',
    );
    expect(file.bytesRead).toBeLessThan(2 ** 19);
  });

  test('gives vectors as it is read', () => {
    const file = endless(start, repeated);
    const [first, second] = openVectorFile(file, { lanes: 4, width: 16 }, {}).rows;
    expect([first.values, second.values].join()).toBe('1,2,3,4,1,2,3,4');
    expect(file.bytesRead).toBeLessThan(2 ** 19);
  });
});

test.each(['1,', '[', '1 ', '9'])('a line of %j without an end is refused', (repeated) => {
  expect(() => tableOf(endless('', repeated), MATRIX)).toThrow(Refusal);
});
