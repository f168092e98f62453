import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { family } from '../../generator/families/matrix/matrix.js';
import { run } from '../../generator/library/run.js';
import { emptyFolder } from '../support/cli.js';
import { scratchFiles } from '../support/scratch-files.js';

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

test('run refuses a fault in the last row before it writes anything', async () => {
  const folder = emptyFolder();
  const input = [...Array(20_000).fill([1, 2]), [1, 8]];
  const [out, output] = [join(folder, 'core'), join(folder, 'out.csv')];
  await expect(
    run({ transform: 'matrix', matrix: [[3, 5]], inputWidth: 4, input, out, output }),
  ).rejects.toThrow(/row 20001, column 2: 8 does not fit/);
  expect(readdirSync(folder)).toEqual([]);
});

const saved = scratchFiles();

test.each([
  [
    "the transform's file",
    { matrix: saved('3\n5'), shape: '1x2', input: saved('1,2\n3,4\n5,6') },
    '13,29,45',
  ],
  ['the input if there is no other', { matrix: [[3, 5]], radix: 16, input: saved('1 f') }, '-2'],
])('the reading options of run describe %s', async (_, request, outputs) => {
  const report = await run({
    transform: 'matrix',
    inputWidth: 4,
    simulator: 'icarus',
    out: emptyFolder(),
    ...request,
  });
  expect(report.simulation.outputs.join()).toBe(outputs);
});
