import { expect, it } from 'vitest';
import { range } from '../../generator/math/matrix.js';
import { judgedMutants, verdictsOfRandomCores } from '../support/proven-plans.js';

it('proves most random plans, and refutes none', async () => {
  const verdicts = await verdictsOfRandomCores(range(30));
  expect(verdicts).not.toContain('refuted');
  expect(verdicts.filter((verdict) => verdict === 'proven').length).toBeGreaterThan(27);
});

it('agrees on random edits with Icarus, run on every input', async () => {
  const judged = await judgedMutants({ transform: 'dct2', size: 3, inputWidth: 4, outputWidth: 4 }, 1, 12);
  expect(judged.filter(({ verdict, isRight }) => verdict === (isRight ? 'refuted' : 'proven'))).toEqual([]);
  expect(judged.filter(({ verdict }) => verdict === 'refuted').length).toBeGreaterThan(5);
});
