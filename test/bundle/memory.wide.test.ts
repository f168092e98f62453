import { expect, test } from 'vitest';
import { countedByYosys } from '../support/yosys-counts.js';

test.each([
  { transform: 'dct2', size: '8x8' },
  { transform: 'dct2', size: '5x3', inverse: true },
  { transform: 'dct2', size: '4x4', lanes: 1 },
  { transform: 'dst7', size: 16, standard: 'vvc', lanes: 1 },
  { transform: 'dct4', size: 16, lanes: 1, interval: 16, dsp: true, target: 'ecp5' },
  { transform: 'mdct', size: 4 },
  { transform: 'mdct', size: 64, lanes: 1, interval: 64, algorithm: 'fft', dsp: true },
  { transform: 'txcost', size: 4, lanes: 4 },
  { transform: 'txcost', size: 4, lanes: 1 },
  { transform: 'txcost', size: 4, lanes: 1, interval: 64 },
  { transform: 'mts2d', maxSize: 8, lanes: 8 },
])('%j has the memory and multipliers that Yosys counts', async (request) => {
  const { cost, memoryBits, memories, multipliers } = await countedByYosys(request);
  expect(cost).toMatchObject({ memoryBits, memories, multipliers });
});

// Their weights are case statements. Yosys pads those to a power of two of words, and makes ROMs of decoders too.
test.each([
  { transform: 'mts2d', maxSize: 8, lanes: 1 },
  { transform: 'mts2d', maxSize: 8, lanes: 2, dsp: true, inverse: true, target: 'xilinx7' },
  { transform: 'mts2d', maxSize: 16, lanes: 1, theta: 5 },
])('%j counts its RAM and the words of its ROMs', async (request) => {
  const { cost, memoryBits, memories, multipliers, withCases, memoriesWithCases } =
    await countedByYosys(request);
  expect(cost.multipliers).toBe(multipliers);
  expect(cost.memoryBits).toBeGreaterThan((memoryBits + withCases) / 2);
  expect(cost.memoryBits).toBeLessThanOrEqual(withCases);
  expect(cost.memories).toBeGreaterThan(memories);
  expect(cost.memories).toBeLessThanOrEqual(memoriesWithCases);
});
