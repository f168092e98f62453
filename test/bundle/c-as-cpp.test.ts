import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect, it } from 'vitest';
import { checkCModel } from '../support/c-model.js';
import { withBundle } from '../support/cosimulate.js';

const CORES = {
  'modes and saturation': { transform: 'mts', size: 4, shift: 3, outputWidth: 12 },
  history: { transform: 'mdct', size: 4 },
  'history and packets': { transform: 'lot', size: 4, lanes: 3 },
  blocks: { transform: 'dct2', size: '4x2', inverse: true },
  'an engine': { transform: 'mts2d', standard: 'hevc', maxSize: 4, lanes: 2 },
  'outputs past 64 bits': { transform: 'txcost', size: 2, inputWidth: 32, lanes: 3 },
  'loops past 64 bits': {
    transform: 'mdct',
    size: 16,
    algorithm: 'fft',
    inputWidth: 32,
    lanes: 1,
    interval: 64,
  },
} as const;

it.each(Object.entries(CORES))('the C model of a core with %s is C++ too', (kind, request) =>
  withBundle({ ...request, effort: 0 }, async (dir, { top }) => {
    const source = readFileSync(join(dir, `c/${top}.c`), 'utf8');
    expect(source.includes('fx_sum')).toBe(kind.endsWith('past 64 bits'));
    const verdict = await checkCModel(dir, top, 'c++11');
    expect(verdict).toMatch(/^PASS: \d{2,} vectors/);
    expect(await checkCModel(dir, top, 'c++20')).toBe(verdict);
  }),
);

it('a C++ program links with the model compiled as C', () =>
  withBundle({ transform: 'mdct', size: 4, name: 'core' }, async (cwd) => {
    await execa('cc', ['-std=c99', '-c', 'c/core.c'], { cwd });
    await execa('c++', ['-o', 'check', 'core.o', '-x', 'c++', 'c/core_check.c'], { cwd });
    expect((await execa('./check', { cwd })).stdout).toMatch(/^PASS/);
  }));
