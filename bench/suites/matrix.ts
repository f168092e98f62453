import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { codecMatrix } from '../../generator/families/codec/kernels.js';
import { buildCore } from '../../generator/library/generate.js';
import { type Matrix, range, tabulate } from '../../generator/math/matrix.js';
import { Random } from '../../generator/math/random.js';
import { generateAlone } from '../generate-alone.js';
import { type Cell, inTurn, markdownTable } from '../markdown.js';

const DENSE_SIZES = [16, 32, 64, 128, 256];

/** Rows and columns shuffled, and their signs flipped. */
function disguised(matrix: Matrix, seed: number): Matrix {
  const random = new Random(seed);
  const [rows, columns] = [0, 1].map(() =>
    random.shuffled(range(matrix.length)).map((index) => ({ index, sign: random.pick([1, -1]) })),
  );
  return rows.map((row) =>
    columns.map((column) => row.sign * column.sign * matrix[row.index][column.index] + 0),
  );
}

async function disguisedRow([transform, size]: readonly ['dct2' | 'dst7', number]): Promise<Cell[]> {
  const builtIn = (await buildCore({ transform, size, standard: 'vvc' })).manifest.cost.adders;
  const found = await inTurn([1, 2, 3], async (seed) => {
    const core = await buildCore({
      transform: 'matrix',
      matrix: disguised(codecMatrix(transform, size), seed),
    });
    return core.manifest.cost.adders;
  });
  return [
    `${transform} ${size}`,
    builtIn,
    found.join(', '),
    `${(100 * (Math.max(...found) / builtIn - 1)).toFixed(1)}%`,
  ];
}

async function denseRow(size: number): Promise<Cell[]> {
  const random = new Random(size);
  const folder = mkdtempSync(join(tmpdir(), 'dctgen-bench-'));
  try {
    const file = join(folder, 'dense.csv');
    writeFileSync(file, tabulate(size, size, () => random.integer(-128, 127)).join('\n'));
    const { manifest, cpuSeconds, megabytes } = await generateAlone(['matrix', '--matrix', file]);
    return [size, manifest.cost.adders, manifest.cost.adders / size ** 2, cpuSeconds, megabytes];
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export async function run(): Promise<string> {
  const kernels = [
    ['dst7', 16],
    ['dst7', 32],
    ['dct2', 32],
  ] as const;
  return [
    markdownTable(
      ['VVC kernel', 'Built in', 'Disguised, three seeds', 'Worst excess'],
      await inTurn(kernels, disguisedRow),
    ),
    markdownTable(
      ['N', 'Adders', 'Adders an entry', 'CPU seconds', 'Peak MB'],
      await inTurn(DENSE_SIZES, denseRow),
    ),
  ].join('\n\n');
}
