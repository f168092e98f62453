import { describe, expect, test } from 'vitest';
import { FOLDING_FABRICS } from '../../../generator/hardware/fabric.js';
import { provePrograms } from '../../../generator/hardware/sequenced/proof.js';
import { sequenced } from '../../../generator/hardware/sequenced/search.js';
import { designFor } from '../../support/sinusoid-checks.js';

const stepsOf = ({ programs }) => programs.flat().flatMap(({ steps }) => steps);
const product = (machine) =>
  stepsOf(machine).findLast(({ action, weight }) => action === 'multiply' && weight);
const lastWrite = (machine) => stepsOf(machine).findLast(({ write }) => write?.shift > 0).write;

const FAULTS = {
  'a wrong weight': (machine) => (product(machine).weight = 12_345),
  'a wrong word': (machine) => (product(machine).from = [product(machine).from[0] ^ 1]),
  'a wrong sign': (machine) => (product(machine).negate = !product(machine).negate),
  'a wrong shift': (machine) => lastWrite(machine).shift++,
  'a wrong rounding': (machine) => (lastWrite(machine).rounding = 'floor'),
  'a clip that the plan has not': (machine) => (lastWrite(machine).clip = 5),
  'history that a reset keeps': (machine) => (stepsOf(machine).find(({ held }) => held).held = false),
  'outputs out of order': (machine) => machine.programs.at(-1).at(-1).steps.reverse(),
};

describe.each([
  ['straight', { transform: 'mdct', size: 6 }],
  ['looped', { transform: 'mdct', size: 24, algorithm: 'fft' }],
])('the proof of a %s program', async (_, request) => {
  const design = await designFor(request);
  const machine = () =>
    structuredClone(
      sequenced(design, { clocks: 64 * request.size, fabric: FOLDING_FABRICS.ice40, surroundings: () => 0 }),
    );

  test('holds', () => expect(() => provePrograms(machine())).not.toThrow());

  test.each(Object.keys(FAULTS))('finds %s', (fault) => {
    const faulty = machine();
    FAULTS[fault](faulty);
    expect(() => provePrograms(faulty)).toThrow(/sequencing|is not there/);
  });
});

test('the proof finds a word that is read before its write has landed', async () => {
  const design = await designFor({ transform: 'dct2', size: 4, algorithm: 'lifting' });
  const machine = sequenced(design, { clocks: 400, fabric: FOLDING_FABRICS.ice40, surroundings: () => 0 });
  const [, compute] = machine.programs[0];
  compute.steps = compute.steps.filter(({ action }) => action !== 'idle');
  expect(() => provePrograms(machine)).toThrow(/sequencing|is not there/);
});
