import { z } from 'zod';
import {
  algorithm,
  ALGORITHM_ADVICE,
  candidatesFor,
  checkLifting,
  checkSize,
  type Choice,
  isLifted,
  nearestSizes,
} from '../../algorithms/candidates.js';
import { FFT_SIZES, FFT_SIZES_TEXT, hasFft, sinusoidLoops } from '../../algorithms/fft/index.js';
import {
  ALGORITHMS,
  algorithmsFor,
  rotationPlan,
  SIZE_LIMITS,
  transposedKind,
  unnormalisedPlan,
} from '../../algorithms/index.js';
import { jointMatrices, jointModes } from '../../algorithms/joint.js';
import { Refusal } from '../../errors.js';
import { type Matrix, transpose } from '../../math/matrix.js';
import { type Sinusoid, sinusoidMatrix, SINUSOIDS, sinusoidTitle } from '../../math/sinusoids.js';
import type { Description } from '../../plan/design.js';
import { unrollLoops } from '../../plan/loops.js';
import { operationCount } from '../../plan/operation-count.js';
import { cheapestPlan } from '../../quantise/cheapest.js';
import { ladderOf } from '../../quantise/lifting/factor.js';
import { ladderPlan } from '../../quantise/lifting/ladder.js';
import { liftedHalf } from '../../quantise/lifting/pairs.js';
import { quantiseLoops, unshifted } from '../../quantise/loops.js';
import { quantise } from '../../quantise/quantise.js';
import { defineFamily, type Listing } from '../family.js';
import { allowsFft, checkFft, longScale, needsFft, usesFft } from '../long.js';
import { inverse, notesOf, size, SIZE_OR_BLOCK } from '../options.js';
import { kernelOf, savedPlanOrLoops } from '../plan-schema.js';
import { accuracyOptions, checkAccuracy, realDesign, sopotOptions } from '../real-core.js';
import { entryFormula } from './formula.js';
import { idleSearchNotes } from './idle-options.js';
import { termRivals } from './rivals.js';

const options = z.strictObject({
  transform: z.enum(SINUSOIDS),
  size: size.describe(SIZE_OR_BLOCK),
  inverse,
  algorithm: z
    .enum([...ALGORITHMS, 'fft'], ALGORITHM_ADVICE)
    .optional()
    .describe(algorithm.description ?? ''),
  joint: z
    .boolean()
    .default(false)
    .describe('With dct2 of size 2N+1: in_type 1 and 2 give DST-VII of size N and DCT-VI of size N+1'),
  ...accuracyOptions,
  ...sopotOptions,
});
type Options = z.output<typeof options>;

/** From the default DCT-II and DCT-IV of 128 to 1,024 points. */
const ADDERS_PER_STAGE = 4;

const count = z.strictObject({ multiplications: z.int().min(0), additions: z.int().min(0) });

const hasLifting = (kind: Sinusoid, length: number): boolean =>
  algorithmsFor(kind, length).includes('lifting');
const hasJoint = (length: number): boolean => length % 2 === 1 && algorithmsFor('dct2', length).length > 0;

/** The request as the other algorithms see it. */
const choiceOf = <Given extends Options>({
  algorithm,
  ...rest
}: Given): Omit<Given, 'algorithm'> & Choice => ({
  ...rest,
  algorithm: algorithm === 'fft' ? undefined : algorithm,
});

/** It goes first, as the other checks would advise even sizes. */
function checkJoint({ transform, size, reversible, algorithm }: Options): void {
  if (reversible)
    throw new Refusal('--joint has no lifting steps, which --reversible needs.\nLeave out one of the two.');
  if (transform !== 'dct2' || !hasJoint(size)) {
    const sizes = hasJoint(size) ? `--size ${size}` : nearestSizes(size, hasJoint);
    throw new Refusal(`--joint needs a dct2 of odd size.\nUse dct2 ${sizes}, or leave it out.`);
  }
  const applying = algorithmsFor(transform, size);
  if (algorithm && !applying.some((name) => name === algorithm))
    throw new Refusal(
      `--algorithm ${algorithm} does not apply to --joint of size ${size}.\nUse one of ${applying.join(', ')}.`,
    );
}

function check(request: Options): void {
  const { transform, size, joint, reversible, maxError } = request;
  checkAccuracy(request);
  if (joint) checkJoint(request);
  if (needsFft(transform, request)) checkFft(transform, request);
  if (reversible && /[5-8]/.test(transform)) {
    throw new Refusal(
      `--reversible does not apply to ${transform}: it needs type I, II, III or IV, or dht.\nLeave it out.`,
    );
  }
  if (reversible && !hasLifting(transform, size)) {
    const sizes = nearestSizes(size, (other) => hasLifting(transform, other));
    const isInRange = size >= SIZE_LIMITS.least && size <= SIZE_LIMITS.fast;
    const hasOthers = algorithmsFor(transform, size).length > 0;
    const offset = transform === 'dct1' ? ' plus one' : transform === 'dst1' ? ' less one' : '';
    throw new Refusal(
      `--reversible needs a size that is a power of two${offset}, ${isInRange ? '' : `from ${SIZE_LIMITS.least} to ${SIZE_LIMITS.fast}, `}not ${size}.\nUse ${sizes}${hasOthers ? ', or leave it out' : ''}.`,
    );
  }
  if (!needsFft(transform, request))
    checkSize(transform, size, choiceOf(request).algorithm, allowsFft(request));
  checkLifting(choiceOf(request));
  // At the smallest sizes some transforms are exact in halves, and the quantiser answers at once.
  if (maxError <= 0.5 && size > 4) {
    throw new Refusal(
      `--max-error ${maxError} cannot be met: rounding to an integer alone is up to 0.5 off.\n` +
        'Use more than 0.5, such as --max-error 0.51.',
    );
  }
}

function idealsOf({ transform, size, inverse, joint }: Options): Matrix[] {
  const forward = joint ? jointMatrices(size) : [sinusoidMatrix(transform, size)];
  return inverse ? forward.map(transpose) : forward;
}

function describe({ transform, size, inverse, joint, shift }: Options): Omit<Description, 'rounding'> {
  const modes = joint ? jointModes(size) : [[transform, size] as const];
  const titles = modes.map(([kind, length]) => `${length}-point ${sinusoidTitle(kind)}`);
  const entries = modes.map(
    ([kind, length], mode) =>
      `${joint ? `For in_type ${mode}, k` : 'Here k'} and n run from 0 to ${length - 1}, and C[k][n] = ${entryFormula(kind, length)}.`,
  );
  const product = inverse ? 'out[n] = sum over k of C[k][n] in[k]' : 'out[k] = sum over n of C[k][n] in[n]';
  const [samples, coefficients] = inverse ? ['output', 'input'] : ['input', 'output'];
  return {
    title: `${inverse ? 'Inverse ' : ''}${titles.join(', ')}`,
    formula: [`${product}${shift === 0 ? '' : `, divided by 2^${shift}`}.`, ...entries].join(' '),
    scale:
      shift === 0
        ? 'The transform is orthonormal, so the scale is 1.'
        : `The scale is 2^-${shift} of the orthonormal transform's.`,
    order:
      `Lane n of the ${samples} is sample n, and lane k of the ${coefficients} is coefficient k.` +
      (joint
        ? ' The shorter transforms ignore the higher input lanes and give zero on the higher outputs.'
        : ''),
  };
}

function listingsOf(transform: Sinusoid, length?: number): Listing[] {
  const row = (variant: string, sizes: string, note?: string): Listing => ({
    transform,
    variant,
    sizes,
    note,
  });
  if (length === undefined) {
    const { least, direct, fast, prime } = SIZE_LIMITS;
    return [
      row('', `${least}-${direct}, and to ${fast} with prime factors to ${prime}`, 'orthonormal'),
      ...(hasFft(transform, FFT_SIZES.most)
        ? [row('--algorithm fft', FFT_SIZES_TEXT, 'for a large --interval')]
        : []),
      ...(transform === 'dct2' ? [row('--joint', 'the odd ones of those', 'with DST-VII and DCT-VI')] : []),
    ];
  }
  const names = [...algorithmsFor(transform, length), ...(hasFft(transform, length) ? ['fft'] : [])];
  if (names.length === 0) return [];
  const flags = [
    `--algorithm ${names.join(', ')}`,
    ...(hasLifting(transform, length) ? ['--reversible'] : []),
    ...(transform === 'dct2' && hasJoint(length) ? ['--joint'] : []),
  ];
  return [row('', String(length), flags.join('; '))];
}

/** The orthonormal DCTs, DSTs and Hartley transform. */
export const family = defineFamily({
  options,
  check,
  heedsRate: ({ algorithm }) => algorithm === undefined,
  rivals: (request) => termRivals(request.transform, [request.size], request),
  scale: (request) => longScale(request.transform, request, ADDERS_PER_STAGE),
  coefficients: savedPlanOrLoops.extend({
    algorithm: options.shape.algorithm.unwrap(),
    operations: count,
    normalisedOperations: count,
  }),

  search(given, progress) {
    const { transform, size, inverse } = given;
    if (usesFft(transform, given)) {
      const real = sinusoidLoops(inverse ? transposedKind(transform) : transform, size);
      const operations = operationCount(unrollLoops(unshifted(real)).plan);
      const loops = quantiseLoops(real, idealsOf(given)[0], given, progress);
      return { loops, algorithm: 'fft' as const, operations, normalisedOperations: operations };
    }
    const request = choiceOf(given);
    if (isLifted(transform, size, request)) {
      const rotations = rotationPlan(transform, size);
      const steps = liftedHalf(rotations, request);
      const plan = request.reversible
        ? steps
        : quantise(steps, { ...request, terms: undefined, keepCoefficients: true });
      const operations = operationCount(
        ladderPlan(ladderOf([rotations], request), { fused: !request.reversible }),
      );
      return { plan, algorithm: 'lifting' as const, operations, normalisedOperations: operations };
    }
    const candidates = candidatesFor(transform, size, request);
    const { candidate, plan } = cheapestPlan(candidates, idealsOf(request), request, progress);
    const bare = unnormalisedPlan(inverse ? transposedKind(transform) : transform, size, candidate.name);
    return {
      plan,
      algorithm: candidate.name,
      operations: operationCount(bare),
      normalisedOperations: operationCount(candidate.plan),
    };
  },

  build(request, { plan, loops, ...details }) {
    const { transform, size, joint } = request;
    const name = `${transform}_${size}${joint ? '_joint' : ''}`;
    return realDesign(
      {
        name,
        description: { ...describe(request), ...notesOf(idleSearchNotes(request)) },
        ideal: idealsOf(request),
        ...kernelOf({ plan, loops }),
        orthonormal: true,
        details,
      },
      request,
    );
  },

  list: (length) => SINUSOIDS.flatMap((transform) => listingsOf(transform, length)),
});
