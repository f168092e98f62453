import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { buildCore } from '../../generator/library/generate.js';
import { PACKAGE_ROOT } from '../../generator/package-root.js';

const HEARTBEAT = pathToFileURL(join(PACKAGE_ROOT, 'dist/generator/cli/heartbeat.js'));

/** What a program prints that names a step and then runs `work`. A thread needs the built files. */
function printedDuring(work) {
  const program = `import('${HEARTBEAT}').then(({ withHeartbeat }) => {
    const block = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
    withHeartbeat(console.error).step('Searching');
    ${work};
  })`;
  return promisify(execFile)(process.execPath, ['-e', program]);
}

test.concurrent('a step that blocks the main thread is named on standard error', async () => {
  expect(await printedDuring('block(6000)')).toEqual({
    stdout: '',
    stderr: expect.stringMatching(/^Searching \(\d+ s so far\)\n$/),
  });
});

test.concurrent.each([
  ['a short step', 'block(200)'],
  ['a wait for an outside tool', 'setTimeout(() => undefined, 4500)'],
])('%s stays quiet', async (_, work) => {
  expect(await printedDuring(work)).toEqual({ stdout: '', stderr: '' });
});

test('generating names its steps, and prints none of them', async () => {
  const [lines, steps] = [[], []];
  const progress = Object.assign((line) => lines.push(line), { step: (name) => steps.push(name) });
  await buildCore({ transform: 'dct2', size: 4 }, progress);
  expect(lines).toEqual([]);
  expect(steps).toEqual([
    'Choosing the coefficients',
    'Proving the error bound',
    'Optimising the hardware',
    'Making the testbench, C model and datasheet',
    undefined,
  ]);
});
