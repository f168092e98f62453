import { expect, test, vi } from 'vitest';
import { family } from '../../generator/families/matrix/matrix.js';
import { run } from '../../generator/library/run.js';
import { emptyFolder } from '../support/cli.js';

test('run builds its design once', async () => {
  const build = vi.spyOn(family, 'build');
  const report = await run({
    transform: 'matrix',
    matrix: [[3, 5]],
    inputWidth: 4,
    input: [[1, 2]],
    simulator: 'icarus',
    out: emptyFolder(),
  });
  expect(report).toMatchObject({ passed: true, simulation: { outputs: [[13n]] } });
  expect(build).toHaveBeenCalledTimes(1);
});
