import { describe, expect, test } from 'vitest';
import {
  cosineBank,
  lotBank,
  mdctBank,
  prototypeOf,
} from '../../../generator/families/lapped/maths/banks.js';
import { latticePrototype, prototypeLattice } from '../../../generator/families/lapped/maths/lattice.js';
import {
  nearestReconstructing,
  worstViolation,
} from '../../../generator/families/lapped/maths/reconstruction.js';
import { filterAttenuation } from '../../../generator/families/lapped/maths/stop-band.js';
import { kbdWindow, sineWindow } from '../../../generator/families/lapped/maths/windows.js';
import { codingGain } from '../../../generator/math/coding-gain.js';
import { maxDifference, range } from '../../../generator/math/matrix.js';
import { overlapAdd } from '../../../generator/plan/flow.js';
import { anyLattice, reconstructionError } from '../../support/lapped.js';

describe('definitions', () => {
  test.each([
    [8, 9.2189],
    [16, 9.7593],
    [32, 9.9729],
    [64, 10.0541],
  ])('the LOT of %i channels has the published coding gain', (size, gain) => {
    expect(codingGain(lotBank(size))).toBeCloseTo(gain, 4);
  });

  test('every bank is its own synthesis', () => {
    const banks = [lotBank(6), mdctBank(sineWindow(18)), mdctBank(kbdWindow(8, 4))];
    for (const bank of [...banks, cosineBank(latticePrototype(anyLattice(6, 3)), 6)])
      expect(reconstructionError(bank, overlapAdd(bank))).toBeLessThan(1e-14);
  });

  test("the KBD window is SciPy's kaiser_bessel_derived(8, 4π)", () => {
    expect(
      maxDifference(
        [kbdWindow(4, 4).slice(0, 4)],
        [[0.0046805783281, 0.3779145319927, 0.9258404865357, 0.9999890460333]],
      ),
    ).toBeLessThan(1e-12);
  });
});

describe.each([1, 2, 3, 4])('a prototype of overlap %i', (overlap) => {
  const prototype = latticePrototype(anyLattice(10, overlap));

  test('comes back from its lattices and from its bank', () => {
    const back = [latticePrototype(prototypeLattice(prototype, 10)), prototypeOf(cosineBank(prototype, 10))];
    expect(maxDifference(back, [prototype, prototype])).toBeLessThan(1e-12);
  });

  test('typed to four decimals is moved to one that reconstructs', () => {
    const typed = prototype.map((tap) => Number(tap.toFixed(4)));
    const mended = nearestReconstructing(typed, 10);
    expect(worstViolation(typed, 10).error).toBeGreaterThan(1e-5);
    expect(worstViolation(mended, 10).error).toBeLessThan(1e-14);
    expect(maxDifference([mended], [typed])).toBeLessThan(2e-4);
  });
});

describe('attenuation', () => {
  test("a rectangular window's first side lobe is 13.26 dB down", () => {
    expect(filterAttenuation(range(200).fill(1), 0, 0.01)).toBeCloseTo(13.26, 2);
  });

  test('agrees with a dense sweep, at lobes and at edges', () => {
    for (const [k, edge] of [
      [0, 0.25],
      [2, 0.11],
      [5, 0.4],
    ]) {
      const taps = mdctBank(kbdWindow(6, 2))[k];
      const centre = (k + 0.5) / 6;
      const gain = (w) =>
        Math.hypot(
          ...[Math.cos, Math.sin].map((f) => taps.reduce((t, h, n) => t + h * f(Math.PI * w * n), 0)),
        );
      const sweep = range(6001).map((step) => step / 6000);
      const stop = sweep.filter((w) => Math.abs(w - centre) >= edge - 1e-9);
      const expected = 20 * Math.log10(Math.max(...sweep.map(gain)) / Math.max(...stop.map(gain)));
      expect(Math.abs(filterAttenuation(taps, centre, edge) - expected)).toBeLessThan(0.01);
    }
  });
});
