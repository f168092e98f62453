import { describe, expect, test } from 'vitest';
import { ALGORITHMS } from '../../generator/algorithms/index.js';
import { denseBankCandidates } from '../../generator/families/dense.js';
import { lotBank } from '../../generator/families/lapped/maths/banks.js';
import { buildCore } from '../../generator/library/generate.js';
import { maxDifference, scale, transpose } from '../../generator/math/matrix.js';
import { sinusoidMatrix } from '../../generator/math/sinusoids.js';
import { mapOf, overlapAdd } from '../../generator/plan/flow.js';
import { designCost } from '../../generator/quantise/design-cost.js';
import { regenerateCommand, sharedNameNotes, topModule } from '../../generator/spec/identity.js';
import { resolveRequest } from '../../generator/spec/request.js';
import { designOf } from '../../generator/spec/spec.js';
import { designFor, expectSmallDefault } from '../support/defaults.js';

const DCT_PLUS = ['cauchy', 'nfst', 'direct'];

test.each([
  [{ transform: 'dct1', size: 5 }, ALGORITHMS],
  [{ transform: 'dct2', size: 6 }, ALGORITHMS],
  [{ transform: 'dctplus', size: 8, update: 'loop:0:1.5' }, DCT_PLUS],
  [{ transform: 'filter', size: 4, response: 'lowpass:0.5' }, ['sparse', 'transform', 'direct']],
  [{ transform: 'lot', size: 4 }, []],
])('the default of %o is about as small as any', expectSmallDefault);

test('the hardware options leave the choice alone', async () => {
  const request = { transform: 'dctplus', size: 4, update: 'none,loop:0:1.5' };
  const other = await resolveRequest({
    ...request,
    effort: 0,
    target: 'gates',
    pipeline: 0,
    optimize: 'delay',
  });
  expect(other.coefficients).toEqual((await resolveRequest(request)).coefficients);
});

describe('dctplus', () => {
  test('calls the route of the plain DCT cauchy, though the NFST competes', async () => {
    const { details } = await designFor({
      transform: 'dctplus',
      size: 16,
      update: 'none,edge:7:8:0.5',
      inputWidth: 4,
    });
    expect(details.algorithms[0]).not.toBe('nfst');
  });

  test('builds the inverse of several transforms by NFST', async () => {
    const request = {
      transform: 'dctplus',
      size: 8,
      update: 'none,loop:0:1.5',
      inverse: true,
      algorithm: 'nfst',
    };
    expect((await designFor(request)).errorBound).toBeLessThanOrEqual(1);
  });

  test.each([
    ['loop:0:2', 'dst4', false],
    ['loop:7:1', 'dct8', true],
  ])('takes the fast algorithms where %s is a %s', async (update, transform, inverse) => {
    const [plus, plain] = await Promise.all(
      [{ transform: 'dctplus', update }, { transform }].map((one) => designFor({ ...one, size: 8, inverse })),
    );
    expect(designCost(plus).cells).toBeLessThanOrEqual(1.03 * designCost(plain).cells);
  });

  test.each([{}, { select: true }, { inverse: true }])(
    'chooses for each transform, with %o',
    async (form) => {
      const request = { transform: 'dctplus', size: 8, update: 'loop:0:2,none,loop:0:1.5', ...form };
      const design = await designFor(request);
      expect(design.details.algorithms[0]).toMatch(/^dst4 /);
      const first = mapOf(design.plan).slice(0, 8);
      expect(maxDifference(form.inverse ? transpose(first) : first, sinusoidMatrix('dst4', 8))).toBeLessThan(
        1e-4,
      );
      expect(design.errorBound).toBeLessThanOrEqual(1);
    },
  );
});

// The names are those of the release in which the algorithm was the default.
test.each([
  [{ transform: 'dctplus', size: 8, update: 'loop:0:1.5' }, 'cauchy', 'dctplus_8_fe66c7'],
  [{ transform: 'filter', size: 8, response: 'heat:1' }, 'sparse', 'filter_dct2_8_b8827f'],
])('%o keeps its module name, with and without --algorithm %s', async (request, algorithm, name) => {
  const [chosen, forced, named, direct] = await Promise.all(
    [{}, { algorithm }, { algorithm, name: 'mine' }, { algorithm: 'direct' }].map((more) =>
      resolveRequest({ ...request, ...more }),
    ),
  );
  expect([chosen, forced, direct].map((spec) => topModule(spec, designOf(spec)) === name)).toEqual([
    true,
    true,
    false,
  ]);
  expect([chosen, forced, named, direct].map((spec) => sharedNameNotes(spec).length)).toEqual([0, 1, 0, 0]);
  expect(regenerateCommand(chosen)).not.toContain('--algorithm');
});

test('the full matrix of a lapped bank is its map, on both sides and in each mode', () => {
  const banks = [lotBank(4), scale(lotBank(4), 3)];
  for (const inverse of [false, true]) {
    const [{ plan }] = denseBankCandidates(banks, inverse, ['a', 'b']);
    banks.forEach((bank, mode) =>
      expect(maxDifference(mapOf(plan, mode), inverse ? overlapAdd(bank) : bank)).toBeLessThan(1e-12),
    );
  }
});

describe('the note on a smaller core', () => {
  const noteOf = ({ manifest }) => manifest.description.notes?.find((note) => note.includes('it is smaller'));

  test('names a flag that gives its figures, and comes back with the spec', async () => {
    const request = { transform: 'dct2', size: 8, terms: 3 };
    const core = await buildCore(request);
    const [, algorithm, adders] = /With --algorithm (\S+) it is smaller: (\d+) adders/.exec(noteOf(core));
    const rival = await buildCore({ ...request, algorithm });
    expect(designCost(rival.design).adders).toBe(Number(adders));
    expect(rival.manifest.cost.logicCells).toBeLessThan(core.manifest.cost.logicCells);
    expect(noteOf(rival)).toBeUndefined();
    expect(noteOf(await buildCore({ spec: core.spec }))).toBe(noteOf(core));
  });

  test('tells when --terms makes a lapped core larger, and only then', async () => {
    const [fine, coarse] = await Promise.all(
      [8, 1].map((terms) => buildCore({ transform: 'mdct', size: 4, terms })),
    );
    expect(noteOf(fine)).toMatch(/Without --terms it is smaller: .* within 1 LSB/);
    expect(noteOf(coarse)).toBeUndefined();
  });
});

test('a dense candidate whose longest cycles meet only in zeros is solved', async () => {
  const { errorBound } = await designFor({ transform: 'dct6', size: 39 });
  expect(errorBound).toBeLessThanOrEqual(1);
});
