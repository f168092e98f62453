import { z } from 'zod';
import type { Description } from '../../bundle/manifest.js';
import { Refusal } from '../../errors.js';
import { readNumberTable } from '../../formats/table.js';
import { alternatingSign, largest, type Matrix, scale, tabulate, transpose } from '../../math/matrix.js';
import { sinusoidMatrix, sinusoidTitle } from '../../math/sinusoids.js';
import { alternatives, nearestOf, shown } from '../../messages.js';
import { errorBound } from '../../plan/error-bound.js';
import { defineFamily } from '../family.js';
import { inverse, size, table, wordOptions } from '../options.js';
import { looksLikeBlockSize } from '../sinusoid/block-size.js';
import { defaultAdjustment } from './band/default.js';
import { approximateDst7, BAND_SHIFT, BAND_SIZES, bandMeasures, MAX_THETA } from './band/matrix.js';
import {
  BAND_WARNING,
  checkAdjustment,
  DEFAULT_GUARD_BITS,
  guardBits,
  standard,
  theta,
} from './band/options.js';
import { codecPlan } from './codec-plan.js';
import {
  codecMatrix,
  keptCoefficients,
  KERNEL_SIZES,
  KERNEL_TYPES,
  type KernelType,
  STANDARDS,
} from './kernels.js';

const TRANSFORMS = [...KERNEL_TYPES, 'mts'] as const;
type Transform = (typeof TRANSFORMS)[number];

const options = z.strictObject({
  transform: z.enum(TRANSFORMS),
  size,
  standard,
  theta,
  adjustment: table
    .optional()
    .describe('With --theta: a file that holds the band matrix, instead of designing one'),
  guardBits,
  inverse,
  zeroOut: z.boolean().default(false).describe('Leave out the high frequencies that VVC zeroes'),
  ...wordOptions,
});
type Options = z.output<typeof options>;

function exactSizes(codec: (typeof STANDARDS)[number], transform: Transform): number[] {
  return KERNEL_SIZES[codec][transform === 'mts' ? 'dct8' : transform];
}

function check(request: Options): void {
  const { transform, standard: codec = 'vvc' } = request;
  const refuse = (message: string): never => {
    throw new Refusal(message);
  };
  if (request.theta === undefined) {
    if (request.adjustment ?? request.guardBits !== undefined)
      refuse(
        `--${request.adjustment ? 'adjustment' : 'guard-bits'} belongs to the band approximation. Add --theta, or leave it out.`,
      );
    if (request.standard === undefined && transform !== 'mts')
      refuse('--zero-out belongs to the codec kernels. Add --standard vvc, or leave it out.');
    if (codec === 'hevc' && request.zeroOut)
      refuse('HEVC zeroes out no coefficients. Leave out --zero-out, or use --standard vvc.');
  } else if (transform === 'dct2') {
    refuse(
      '--theta approximates dst7, dct8 and mts by way of the DCT-II, so it does not apply to dct2. Use dct2 --standard vvc.',
    );
  } else if (request.standard !== undefined) {
    refuse('--standard is the exact kernel and --theta an approximation of it. Give one of the two.');
  }
  const sizes = request.theta === undefined ? exactSizes(codec, transform) : BAND_SIZES;
  if (sizes.length === 0) refuse(`HEVC has no DCT-VIII, so no ${transform}. Use --standard vvc.`);
  if (!sizes.includes(request.size)) {
    const owner = request.theta === undefined ? codec.toUpperCase() : 'The band approximation';
    const other = exactSizes('vvc', transform).includes(request.size)
      ? ', or --standard vvc'
      : transform !== 'dct2' && BAND_SIZES.includes(request.size)
        ? `, or --theta 5${request.standard ? ' in place of --standard' : ''}`
        : '';
    refuse(
      `${owner} has no ${transform} of size ${request.size}, only ${alternatives(sizes)}. Try --size ${nearestOf(request.size, sizes)}${other}.`,
    );
  }
}

/** The forward map of one type, with its zeroed-out rows. */
function forwardIdeal(type: KernelType, request: Options, adjustment?: Matrix): Matrix {
  const count = request.size;
  const kept = request.zeroOut ? keptCoefficients(type, count) : count;
  const approximated = adjustment && type !== 'dct2';
  const matrix = approximated
    ? approximateDst7(adjustment, codecMatrix('dct2', count))
    : codecMatrix(type, count);
  return tabulate(count, count, (k, n) =>
    k >= kept
      ? 0
      : approximated && type === 'dct8'
        ? alternatingSign(k) * matrix[k][count - 1 - n]
        : matrix[k][n],
  );
}

function describe(request: Options): Description {
  const { transform, size: count, shift, theta: taps } = request;
  const codec = (request.standard ?? 'vvc').toUpperCase();
  const subject = transform === 'mts' ? 'DCT-II, DST-VII or DCT-VIII' : sinusoidTitle(transform);
  const map = request.inverse ? 'Mᵀ' : 'M';
  const bandForms = {
    dct2: '',
    dst7: 'M = Λ · C2ᵀ · Γ · A / 128',
    dct8: 'M = C2ᵀ · Γ · A · Γ / 128',
    mts: 'M is C2 for DCT-II, Λ · C2ᵀ · Γ · A / 128 for DST-VII and C2ᵀ · Γ · A · Γ / 128 for DCT-VIII',
  };
  const types = transform === 'mts' ? KERNEL_TYPES : [transform];
  const zeroed = types
    .filter((type) => request.zeroOut && keptCoefficients(type, count) < count)
    .map(sinusoidTitle);
  const guard = request.guardBits ?? DEFAULT_GUARD_BITS;
  const between = request.inverse
    ? shift > guard
      ? `Between C2 and Aᵀ, values are divided by 2^${shift - guard} and rounded to nearest, ties to even. `
      : ''
    : guard < BAND_SHIFT
      ? `A · x / 128 is rounded to the nearest ${guard === 0 ? 'integer' : `multiple of 2^-${guard}`}, ties to even, before C2ᵀ. `
      : '';
  const exact = shift === 0 && (taps === undefined || (!request.inverse && guard === 0));
  return {
    title: `${request.inverse ? 'Inverse' : 'Forward'} ${count}-point ${subject}, ${taps === undefined ? `exact for ${codec}` : `band approximation with θ = ${taps}`}`,
    formula:
      `y = ${map} · x${shift > 0 ? ` / 2^${shift}` : ''}, where ` +
      (taps === undefined
        ? `M is ${codec}'s integer matrix${transform === 'mts' ? ' for the type on in_type' : ''}, a basis function a row.`
        : `${bandForms[transform]}. C2 is VVC's integer DCT-II, A is the band matrix, Γ reverses order and Λ negates the odd lanes.`),
    scale: `The result is 64·√${count}${shift > 0 ? ` / 2^${shift}` : ''} times the orthonormal transform's.`,
    order:
      'Samples are in order of position and coefficients in order of frequency, from lane 0.' +
      (zeroed.length > 0
        ? ` For ${zeroed.join(' and ')}, coefficients ${count / 2} and up are ${request.inverse ? 'ignored' : 'zero'}.`
        : ''),
    rounding:
      (taps === undefined ? '' : between) +
      (exact
        ? `Nothing ${taps === undefined ? '' : 'else '}is rounded.`
        : `Each output is rounded to nearest, ties ${shift > 0 ? 'upward' : 'to even'}.`) +
      (request.outputWidth === undefined ? '' : ` Outputs saturate to ${request.outputWidth} signed bits.`),
    ...(taps !== undefined && { warnings: [BAND_WARNING] }),
  };
}

/** VVC's and HEVC's exact kernels, and the band approximation of DST-VII and DCT-VIII. */
export const family = defineFamily({
  options,
  claims: (request) =>
    request.transform === 'mts' ||
    ['standard', 'theta', 'adjustment', 'guardBits', 'zeroOut'].some(
      (key) => request[key] !== undefined && request[key] !== false,
    ),
  readers: {
    adjustment: readNumberTable,
    size(text) {
      if (!looksLikeBlockSize(text)) return text;
      throw new Refusal(
        `The codec kernels are 1-D, so --size cannot be ${shown(text)}. For whole blocks, generate mts2d with --max-size.`,
      );
    },
  },
  coefficients: z.strictObject({ adjustment: table.optional() }),

  check,

  search(request, progress) {
    return request.theta === undefined
      ? {}
      : { adjustment: request.adjustment ?? defaultAdjustment(request.size, request.theta, progress) };
  },

  build(request, saved) {
    check(request);
    const { transform, size: count, theta: taps, shift, inputWidth, outputWidth } = request;
    const adjustment = taps === undefined ? undefined : (saved.adjustment ?? []);
    if (adjustment && taps !== undefined) checkAdjustment(adjustment, count, taps);
    if (request.adjustment && String(request.adjustment) !== String(adjustment))
      throw new Refusal(
        "The spec's adjustment and coefficients.adjustment differ. For another band matrix, make a new request with --adjustment FILE.",
      );
    const plan = codecPlan({
      ...request,
      type: transform,
      band: adjustment && { adjustment, guardBits: request.guardBits ?? DEFAULT_GUARD_BITS },
    });
    const types = transform === 'mts' ? KERNEL_TYPES : [transform];
    const oriented = (matrix: Matrix): Matrix => (request.inverse ? transpose(matrix) : matrix);
    const ideals = types.map((type) => oriented(forwardIdeal(type, request, adjustment)));
    const form = taps === undefined ? [request.standard ?? 'vvc', count] : [count, `t${taps}`];
    return {
      kind: 'datapath',
      name: [
        transform,
        ...form,
        ...(request.inverse ? ['inv'] : []),
        ...(request.zeroOut ? ['zo'] : []),
      ].join('_'),
      description: describe(request),
      plan,
      inputWidth,
      outputWidth,
      ideal: transform === 'mts' ? undefined : ideals[0],
      approximates: types.map((type) => oriented(scale(sinusoidMatrix(type, count), 64 * Math.sqrt(count)))),
      errorBound: largest(ideals.map((ideal, mode) => errorBound(plan, ideal, { inputWidth, shift, mode }))),
      details: adjustment && { adjustment, bandMeasures: bandMeasures(adjustment) },
    };
  },

  list(wanted) {
    return TRANSFORMS.flatMap((transform) => [
      ...STANDARDS.map((codec) => ({
        transform,
        variant: `--standard ${codec}`,
        sizes: exactSizes(codec, transform),
        note: 'bit-exact',
      })),
      {
        transform,
        variant: `--theta 1..${MAX_THETA}`,
        sizes: transform === 'dct2' ? [] : BAND_SIZES,
        note: 'band approximation',
      },
    ])
      .map((listing) => ({
        ...listing,
        sizes: listing.sizes.filter((each) => each === (wanted ?? each)).join(', '),
      }))
      .filter((listing) => listing.sizes !== '');
  },
});
