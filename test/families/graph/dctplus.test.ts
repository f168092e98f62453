import { describe, expect, test } from 'vitest';
import { Refusal } from '../../../generator/errors.js';
import { gatePlan } from '../../../generator/families/graph/plans/gate.js';
import { designGate } from '../../../generator/library/design-gate.js';
import { laplacian, pathGraph } from '../../../generator/math/graph.js';
import { apply, dot, largest, maxDifference, range, sum, tabulate } from '../../../generator/math/matrix.js';
import { Random } from '../../../generator/math/random.js';
import { sinusoidMatrix } from '../../../generator/math/sinusoids.js';
import { planRunner } from '../../../generator/plan/run-plan.js';
import { fullOutputWidth, outputsCanSaturate } from '../../../generator/plan/saturation.js';
import { openSpec } from '../../../generator/spec/open.js';
import { resolveRequest } from '../../../generator/spec/request.js';
import { sealed } from '../../../generator/spec/spec.js';
import { dctgen } from '../../support/cli.js';
import { cosimulate } from '../../support/cosimulate.js';
import { checkFolded } from '../../support/folded.js';
import { expectEigenbasis } from '../../support/linear-algebra.js';
import { markovPicture, pgmOf } from '../../support/pictures.js';
import { savedDesign } from '../../support/saved-design.js';
import { scratchFiles } from '../../support/scratch-files.js';

const saved = scratchFiles();
const pathWith = (nodes, ...more) => ({ nodes, edges: [...pathGraph(nodes).edges, ...more] });
const formOf = (graph, x) => dot(x, apply(laplacian(graph), x));
const everyVector = (lanes, values) =>
  tabulate(values ** lanes, lanes, (at, lane) => (Math.floor(at / values ** lane) % values) - (values >> 1));

describe('--base', () => {
  test.each(['cauchy', 'nfst', undefined])("changes the ADST's graph, by %s, in RTL", async (algorithm) => {
    const request = {
      transform: 'dctplus',
      size: 5,
      base: 'adst',
      update: 'none,edge:1:3:0.7',
      algorithm,
      inputWidth: 8,
    };
    const { ideal } = await savedDesign(request);
    expect(maxDifference(ideal.slice(0, 5), sinusoidMatrix('dst4', 5))).toBeLessThan(1e-12);
    expectEigenbasis(ideal.slice(5), laplacian(pathWith(5, [0, 0, 2], [1, 3, 0.7])));
    const input = everyVector(5, 2).map((x) => x.map((bit) => (bit ? -128 : 127)));
    const outputs = (await cosimulate(request, { input })).map((lanes) => lanes.map(Number));
    expect(
      maxDifference(
        outputs,
        input.map((x) => apply(ideal, x)),
      ),
    ).toBeLessThanOrEqual(1);
  });

  test.each(['adst', 'dst1', 'dct8'])(
    '%s gives a graph in two parts the basis that dct2 gives it',
    async (base) => {
      const graph = { nodes: 6, edges: pathGraph(6).edges.filter(([from]) => from !== 1) };
      const request = { transform: 'dctplus', graph, algorithm: 'cauchy', inputWidth: 8 };
      const [own, usual] = await Promise.all([savedDesign({ ...request, base }), savedDesign(request)]);
      expect(maxDifference(own.ideal, usual.ideal)).toBeLessThan(1e-12);
    },
  );

  test('makes a graph that is two changes from the path one change, which nfst takes', async () => {
    const graph = pathWith(6, [0, 0, 1], [5, 5, 0.4]);
    const request = { transform: 'dctplus', graph, algorithm: 'nfst', inputWidth: 8 };
    await expect(resolveRequest(request)).rejects.toThrow('takes one change');
    expectEigenbasis((await savedDesign({ ...request, base: 'dst7' })).ideal, laplacian(graph));
  });
});

test.each(['loop:0:1.5', 'none,loop:0:1.5'])(
  'the NFST of %s keeps its last taps for 32-bit inputs',
  async (update) => {
    const core = await savedDesign({
      transform: 'dctplus',
      size: 64,
      update,
      algorithm: 'nfst',
      inputWidth: 32,
    });
    expect(core.errorBound).toBeLessThanOrEqual(1);
  },
);

describe('--gate', () => {
  test.each([1, 2, 7, 16, 17, 49, 50, 99, 255])('the flag turns at exactly %i', (threshold) => {
    const graph = pathWith(3, [0, 0, 2]);
    const run = planRunner(gatePlan(graph, threshold));
    const vectors = everyVector(3, 16);
    expect(vectors.map((x) => Number(run(x.map(BigInt))[0]))).toEqual(
      vectors.map((x) => Number(formOf(graph, x) >= threshold)),
    );
  });

  const request = {
    transform: 'dctplus',
    size: 4,
    update: 'none,loop:0:1.5',
    keep: 2,
    gate: 30,
    inputWidth: 8,
  };
  const exact = async (options) =>
    (await savedDesign({ ...options, keep: undefined, gate: undefined })).ideal;

  test.each([
    [undefined, pathWith(4, [0, 0, 2])],
    ['path', pathWith(4)],
  ])('in RTL the last lane flags by the form %s', async (gateForm, graph) => {
    const near = everyVector(4, 5).map((x) => x.map((value) => 2 * value + 1 - (x[1] & 1)));
    const input = [...near, [100, 100, 101, 100], [-128, 127, -128, 127], [0, 0, 0, 64]];
    const outputs = await cosimulate({ ...request, gateForm }, { input });
    expect(outputs.map((lanes) => Number(lanes[8]))).toEqual(
      input.map((x) => Number(formOf(graph, x) >= 30)),
    );
  });

  test('no unflagged vector is further off than gatedError, and one comes close', async () => {
    const { ideal, details } = await savedDesign({ ...request, gate: 60 });
    const whole = await exact(request);
    const unflagged = everyVector(4, 19).filter((x) => formOf(pathWith(4, [0, 0, 2]), x) < 60);
    const reached = largest(unflagged.map((x) => maxDifference([apply(whole, x)], [apply(ideal, x)])));
    expect(reached).toBeLessThanOrEqual(details.pruning[0].gatedError);
    expect(reached).toBeGreaterThan(0.9 * details.pruning[0].gatedError);
    const [blind] = (await savedDesign({ ...request, gateForm: 'path' })).details.pruning;
    expect(blind.gatedError).toBe(blind.worstError);
  });

  test.each([
    { lanes: 1, select: true },
    { lanes: 1, interval: 64 },
  ])('it folds to %j', (rate) =>
    checkFolded(
      { ...request, ...rate },
      { input: everyVector(4, 2).map((x) => x.map((bit, lane) => bit * (lane + 2))) },
    ),
  );

  test("the gate's own clips are no saturation of the outputs", async () => {
    const canSaturate = async (options) =>
      outputsCanSaturate(await savedDesign({ ...request, select: true, ...options }));
    const width = fullOutputWidth(await savedDesign({ ...request, select: true, gate: undefined }));
    const reopened = openSpec(sealed({ ...(await resolveRequest(request)), outputBits: width })).design;
    expect(outputsCanSaturate(reopened)).toBe(false);
    expect([
      await canSaturate({ outputWidth: width }),
      await canSaturate({ outputWidth: width - 1 }),
    ]).toEqual([false, true]);
  });

  test('design gate gives the share and the PSNR of a system that obeys the flag', async () => {
    const random = new Random(6);
    const vectors = range(300).map((at) => range(4).map(() => random.integer(-1 - at / 3, 1 + at / 3) | 0));
    const wanted = { size: 4, update: ['none', 'loop:0:1.5'], keep: 2 };
    const { chosen, points } = await designGate({ ...wanted, samples: saved(vectors), psnr: 35 });
    const [core, whole] = [await savedDesign({ ...request, gate: chosen.threshold }), await exact(request)];
    const run = planRunner(core.plan);
    const pruned = vectors.filter((x) => run(x.map(BigInt))[8] === 0n);
    const squares = sum(
      pruned.flatMap((x) => whole.map((row, k) => (dot(row, x) - dot(core.ideal[k], x)) ** 2)),
    );
    expect(chosen.pruned).toBe(pruned.length / 300);
    expect(chosen.psnr).toBeCloseTo(10 * Math.log10((255 ** 2 * 1200) / squares), 8);
    expect([chosen.psnr >= 35, chosen.psnr < 35.5, points.at(-1).pruned]).toEqual([true, true, 1]);
  });

  test("design gate cuts an image's rows into vectors, less the pixel before each", async () => {
    const picture = markovPicture(18, 6);
    const rows = range(6).flatMap((y) =>
      [0, 8].map((x) =>
        range(8).map((n) => picture.samples[18 * y + x + n] - (x ? picture.samples[18 * y + 7] : 128)),
      ),
    );
    const line = 'design gate --size 8 --update none,loop:0:1 --keep 4';
    const fromImage = await dctgen(`${line} --predict left --image`, saved(pgmOf(picture)));
    expect(fromImage.stdout).toContain('PSNR is over 12 vectors');
    expect(fromImage.stdout).toBe((await dctgen(`${line} --samples`, saved(rows))).stdout);
  });

  test.each([
    [{ keep: undefined }, 'needs --keep'],
    [{ inverse: true }, 'judges samples'],
    [{ gate: undefined, gateForm: 'path' }, 'needs --gate'],
    [{ keep: 4 }, 'prunes nothing'],
  ])('refuses %j', async (options, message) => {
    const refusal = await resolveRequest({ ...request, ...options }).catch((error) => error);
    expect(refusal).toBeInstanceOf(Refusal);
    expect(refusal.message).toContain(message);
  });

  test.each([
    [{}, 'either --image or --samples'],
    [{ samples: saved('1,2,3\n4,5,7\n') }, 'has 3 values a line'],
    [{ samples: saved('1,2,3,9\n4,5.5,7,1\n') }, 'row 2, column 2'],
    [{ image: saved(pgmOf(markovPicture(3, 3))) }, '3 pixels wide'],
  ])('design gate refuses request %#', (options, message) =>
    expect(designGate({ size: 4, update: ['loop:0:1'], keep: 2, ...options })).rejects.toThrow(message),
  );
});
