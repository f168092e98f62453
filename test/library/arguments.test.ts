import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { generate, goldenModel, Refusal, run, simulate, synthesize } from '../../generator/index.js';
import { emptyFolder } from '../support/cli.js';
import { asVersion1 } from '../support/saved-design.js';

const request = { transform: 'dct2', size: 2, standard: 'vvc' } as const;

async function expectRefusal(attempt: () => unknown, message: RegExp) {
  const error = await (async () => attempt())().catch((thrown) => thrown);
  expect(error).toBeInstanceOf(Refusal);
  expect(error.message).toMatch(message);
}

test.each<[typeof simulate | typeof synthesize, object, RegExp]>([
  [simulate, { simulator: 'vcs' }, /simulator must be verilator or icarus/],
  [simulate, { inputs: [[1, 2]] }, /Did you mean input\?/],
  [simulate, { input: [1, 2] }, /list of vectors/],
  [simulate, { seed: 1.5, timeLimit: 5 }, /seed must be a whole number/],
  [simulate, { runs: [{ input: [{ lanes: [1n] }] }] }, /Beat 1 has 1 lanes, and the core takes 2/],
  [synthesize, { target: 'virtex' }, /target must be/],
])('bad options of a library call are refused (%#)', async (call, options, message) => {
  const { dir } = await generate({ ...request, out: emptyFolder() });
  await expectRefusal(() => call(dir, options), message);
});

test('the golden model refuses beats that the core cannot take', async () => {
  const model = goldenModel((await generate({ ...request, out: emptyFolder() })).spec);
  expect(model([{ lanes: [-32768n, 32767n] }]).beats[0].lanes).toEqual([-64n, -4194240n]);
  await expectRefusal(() => model([{ lanes: [1n, 2n, 3n] }]), /3 lanes/);
  await expectRefusal(() => model([{ lanes: [0n, 32768n] }]), /lane 1: 32768/);
});

test('no result replaces a file of the bundle', async () => {
  const out = emptyFolder();
  await expectRefusal(() => run({ ...request, out, output: join(out, 'spec.json') }), /Cannot write/);
  expect(readdirSync(out)).toEqual([]);
  await generate({ ...request, out });
  for (const name of ['matrix.csv', 'dctgen.sha256', 'datasheet.html'])
    await expectRefusal(() => simulate(out, { output: join(out, name) }), /Cannot write/);
});

test('a version 1 spec whose two copies of a band matrix differ is refused', async () => {
  const adjustment = [0, 1, 2, 3].map((row) => [0, 1, 2, 3].map((column) => (row === column ? 128 : 0)));
  const { spec } = await generate({ transform: 'dst7', size: 4, theta: 1, adjustment, out: emptyFolder() });
  const edited = {
    ...asVersion1(spec),
    coefficients: { adjustment },
    adjustment: adjustment.with(0, [127, 0, 0, 0]),
  };
  await expectRefusal(() => generate({ spec: edited, out: emptyFolder() }), /differ/);
});
