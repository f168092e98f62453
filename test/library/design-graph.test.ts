import { determinant } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import {
  covarianceOf,
  lineWithLoops,
  looplessLine,
  sampleCodingGain,
} from '../../generator/families/graph/search/learn.js';
import {
  LEAST_WEIGHT,
  localVariance,
  ssimWeights,
} from '../../generator/families/graph/search/ssim-weights.js';
import { numbersOf, readList } from '../../generator/formats/table.js';
import { designGraph } from '../../generator/library/design-graph.js';
import { designWeights } from '../../generator/library/design-weights.js';
import { eigenbasis } from '../../generator/math/eigen.js';
import { gridGraph, laplacian, lineGraph } from '../../generator/math/graph.js';
import { apply, dot, maxDifference, range, sum, tabulate, transpose } from '../../generator/math/matrix.js';
import { Random } from '../../generator/math/random.js';
import { resolveRequest } from '../../generator/spec/request.js';
import { designOf } from '../../generator/spec/spec.js';
import { cosimulate } from '../support/cosimulate.js';
import { scratchFiles } from '../support/scratch-files.js';

const saved = scratchFiles();

/** Vectors whose covariance is the inverse of the graph's Laplacian. */
function samplesOf(graph, count) {
  const random = new Random(2);
  const { values, vectors } = eigenbasis(laplacian(graph));
  const modes = transpose(vectors);
  return range(count).map(() =>
    apply(
      modes,
      values.map((value) => (random.next() - 0.5) / Math.sqrt(value / 12)),
    ),
  );
}
const withLoops = ({ nodes, edges }, ...loops) => ({ nodes, edges: [...edges, ...loops] });

describe('design graph', () => {
  const line = withLoops(lineGraph([1, 0.1, 1, 0.5, 1]), [0, 0, 0.8]);
  const samples = samplesOf(line, 5000);
  const file = saved(samples);

  test('finds the line that made the samples', () => {
    const { graph, codingGains } = designGraph({ samples: file });
    expect(maxDifference(laplacian(graph), laplacian(line))).toBeLessThan(0.1);
    expect(codingGains.learned).toBeGreaterThan(codingGains.dct + 0.3);
    expect(codingGains.klt - codingGains.learned).toBeGreaterThan(0);
    expect(codingGains.klt - codingGains.learned).toBeLessThan(0.01);
  });

  test('frequency weighting learns from the squared covariance, and the report sets it beside the plain fit', () => {
    // Uncorrelated parts whose deviations are the covariance's eigenvalues have the squared covariance.
    const { values, vectors } = eigenbasis(covarianceOf(samples));
    const squared = vectors.flatMap((vector, k) =>
      [1, -1].map((sign) => vector.map((entry) => sign * values[k] * entry)),
    );
    for (const model of ['line', 'symmetric-line']) {
      const weighted = designGraph({ samples: file, model, frequencyWeighting: true });
      const expected = designGraph({ samples: saved(squared), model });
      expect(maxDifference(laplacian(weighted.graph), laplacian(expected.graph))).toBeLessThan(1e-9);
      const plain = designGraph({ samples: file, model });
      expect(maxDifference(laplacian(weighted.graph), laplacian(plain.graph))).toBeGreaterThan(0.01);
      expect(weighted.codingGains.unweighted).toBeCloseTo(plain.codingGains.learned, 9);
    }
  });

  test('a frequency-weighted graph becomes RTL', async () => {
    const { graph } = designGraph({ samples: file, model: 'symmetric-line', frequencyWeighting: true });
    expect((await cosimulate({ transform: 'gft', graph, inputWidth: 8 })).length).toBeGreaterThan(0);
  });

  test.each([
    ['with self-loops', lineWithLoops, 0, true],
    ['without', looplessLine, 1 / 6, false],
  ])('the line %s has the greatest likelihood among its neighbours', (_, learn, fill, loops) => {
    const covariance = covarianceOf(samples);
    // Adding 11'/N turns the pseudo-determinant of a singular Laplacian into a determinant.
    const loss = (matrix) =>
      dot(matrix.flat(), covariance.flat()) -
      Math.log(determinant(matrix.map((row) => row.map((entry) => entry + fill))));
    const best = learn(covariance, 0);
    for (const node of range(5)) {
      for (const step of [-0.001, 0.001]) {
        const change = laplacian({
          nodes: 6,
          edges: [
            [node, node + 1, step],
            [node, node, loops ? step : 0],
          ],
        });
        expect(loss(tabulate(6, 6, (i, j) => best[i][j] + change[i][j]))).toBeGreaterThan(loss(best));
      }
    }
  });

  const blocks = saved(
    samplesOf(withLoops(gridGraph(4, 3, { horizontal: 1, vertical: 0.3, rising: 1 }), [0, 0, 1]), 1000),
  );
  test.each([
    [{ samples: file, model: 'line', loopless: true, alpha: 0.1 }, 36],
    [{ samples: file, model: 'symmetric-line' }, 18],
    [{ samples: blocks, model: 'non-separable', size: '4x3' }, 12 * (4 + 3)],
  ])(
    'generate takes the file of model %#, and has the reported gain and a fast form',
    async (request, limit) => {
      const out = saved('');
      const { codingGains } = designGraph({ ...request, out });
      const core = designOf(await resolveRequest({ transform: 'gft', graph: out }));
      expect(sampleCodingGain(core.ideal, covarianceOf(numbersOf(readList(request.samples))))).toBeCloseTo(
        codingGains.learned,
        8,
      );
      expect(codingGains.learned).toBeLessThan(codingGains.klt);
      expect(core.details.multiplications).toBeLessThanOrEqual(limit);
    },
  );

  test('the non-separable transform beats the 2-D DCT on its samples', () => {
    const { codingGains } = designGraph({ samples: blocks, model: 'non-separable', size: '4x3' });
    expect(codingGains.learned).toBeGreaterThan(codingGains.dct);
  });

  test.each([
    [{ samples: saved('1,5\n2,5\n4,5') }, 'column 2: every row holds 5'],
    [{ samples: saved('1,2\n2,3\n4,5') }, 'columns 1 and 2 move together'],
    [{ samples: saved('1,2\n2,3') }, 'too few vectors'],
    [{ samples: file, model: 'non-separable' }, 'Use --size 2x3 or 3x2'],
    [{ samples: file, out: file }, 'this run needs that file'],
  ])('refuses request %#', (request, message) => expect(() => designGraph(request)).toThrow(message));
});

describe('design weights', () => {
  const random = new Random(4);
  // Flat on the left, noise on the right.
  const pixels = tabulate(16, 32, (_, x) => (x < 16 ? 100 : random.integer(0, 255)));
  const plane = { width: 32, height: 16, peak: 255, samples: Uint16Array.from(pixels.flat()) };

  test('the local variance is that of a Gaussian window', () => {
    const taps = range(121).map((at) => {
      const [dy, dx] = [Math.floor(at / 11) - 5, (at % 11) - 5];
      return { weight: Math.exp(-(dx * dx + dy * dy) / 4.5), value: pixels[7 + dy][18 + dx] };
    });
    const mean = (power) =>
      sum(taps.map(({ weight, value }) => weight * value ** power)) / sum(taps.map(({ weight }) => weight));
    expect(localVariance(plane)[7 * 32 + 18]).toBeCloseTo(mean(2) - mean(1) ** 2, 6);
  });

  test.each([8, 200])(
    'at step %i no weight can move to another pixel and raise the expected SSIM',
    (step) => {
      const weights = [...ssimWeights(plane, step)];
      const gammas = [...localVariance(plane)].map(
        (variance) => step ** 2 / (12 * (2 * variance + 7.65 ** 2)),
      );
      const slopes = weights.map((weight, at) => gammas[at] / (weight + gammas[at]) ** 2);
      const level = Math.max(...slopes);
      expect(sum(weights) / weights.length).toBeCloseTo(1, 10);
      expect(weights.every((weight, at) => weight === LEAST_WEIGHT || slopes[at] > level * (1 - 1e-9))).toBe(
        true,
      );
    },
  );

  test('smooth pixels weigh more, and generate takes the file', async () => {
    const [image, out] = [saved(`P2 32 16 255 ${pixels.flat().join(' ')}\n`), saved('')];
    const { weights } = await designWeights({ image, size: '8x1', at: [10, 8], out });
    expect(weights[0][0]).toBeGreaterThan(2 * weights[0][7]);
    const spec = await resolveRequest({ transform: 'gft', graph: 'grid:8x1', weights: out });
    expect(maxDifference([spec.weights], weights)).toBeLessThan(1e-6);
    await expect(designWeights({ image, at: [30, 0] })).rejects.toThrow('Use --at 24,0');
  });
});
