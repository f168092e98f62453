import { describe, expect, it } from 'vitest';
import { ENGINE_LANES } from '../../../generator/families/codec/engine-options.js';
import { beatsFor, passesOf } from '../../../generator/hardware/engine/pass.js';
import { digitsOf, digitSystem } from '../../../generator/hardware/engine/plans/digits.js';
import { serialPrograms, serialTaps } from '../../../generator/hardware/engine/plans/serial.js';
import { apply, dot, range } from '../../../generator/math/matrix.js';
import { Random } from '../../../generator/math/random.js';
import { engineFor } from '../../support/engines.js';

const FORMS = [{ maxSize: 64 }, { maxSize: 16 }, { standard: 'hevc' }, { theta: 5 }].flatMap((form) =>
  [false, true].map((inverse) => ({ ...form, inverse })),
);
const passesFor = (form) => ENGINE_LANES.map((lanes) => passesOf(engineFor({ ...form, lanes }))[0]);
const noise = (random, length) => range(length).map(() => random.integer(-32768, 32767));

describe.each(FORMS)('the cores of %j', (form) => {
  it('serial: equals each matrix within its beats', () => {
    const random = new Random(2);
    for (const pass of passesFor(form).filter((each) => each.lanes <= serialTaps(each))) {
      const { lanes, kernels } = pass;
      serialPrograms(pass).forEach((program, index) => {
        const { size, core } = kernels[index];
        const vector = noise(random, 64);
        const dots = program.map(({ operands: { samples, mirrors, subtracts }, weights }) =>
          weights.map((row, lane) => {
            const sign = subtracts || lane % 2 ? -1 : 1;
            return dot(
              row,
              samples.map((sample, tap) => vector[sample] + (mirrors ? sign * vector[mirrors[tap]] : 0)),
            );
          }),
        );
        const actual = range(Math.max(size, lanes)).map(() => 0);
        program.forEach(({ combination: { terms, reversed }, beat }, step) => {
          for (const lane of range(lanes)) {
            const parts = terms.map(
              ({ offset }) => dots[step + offset]?.[reversed ? lanes - 1 - lane : lane],
            );
            actual[beat * lanes + lane] = dot(
              terms.map(({ sign }) => sign),
              parts,
            );
          }
        });
        expect(actual.slice(0, size)).toEqual(apply(core, vector));
        expect(program.length).toBeLessThanOrEqual(beatsFor(size, lanes));
      });
    }
  });
});

describe('base-4 digits', () => {
  it.each([
    [-90, 91, 4],
    [-127, 128, 5],
    [-2, 1, 1],
    [0, 0, 0],
  ])('hold %i to %i in %i places', (low, high, places) => {
    const system = digitSystem([low, high]);
    expect(system).toHaveLength(places);
    for (let weight = low; weight <= high; weight++) {
      expect(
        dot(
          digitsOf(weight, system) ?? [NaN],
          range(places).map((place) => 4 ** place),
        ),
      ).toBe(weight);
    }
  });
});
