import { expect, test } from 'vitest';
import { countedByYosys } from '../support/yosys-counts.js';

test.each([
  [{ transform: 'dct2', size: 4, standard: 'vvc', interface: 'axis' }, false, false],
  [{ transform: 'dct2', size: '4x2', inputWidth: 8 }, true, false],
  [{ transform: 'dct2', size: '3x2', inputWidth: 8, lanes: 2 }, true, false],
  [{ transform: 'txcost', size: 4, inputWidth: 8 }, false, true],
])('%j has the memory and multipliers that Yosys counts', async (request, hasMemory, multiplies) => {
  const { cost, memoryBits, memories, multipliers } = await countedByYosys(request);
  expect(cost).toMatchObject({ memoryBits, memories, multipliers });
  expect([memoryBits > 0, multipliers > 0]).toEqual([hasMemory, multiplies]);
});
