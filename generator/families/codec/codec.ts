import { z } from 'zod';
import { Refusal } from '../../errors.js';
import { readNumberTable } from '../../formats/table.js';
import { type Matrix, multiply, scale, transpose } from '../../math/matrix.js';
import { sinusoidMatrix, sinusoidTitle } from '../../math/sinusoids.js';
import { alternatives, flagOf, idleNote, nearestOf, parseOrRefuse, shown } from '../../messages.js';
import { withOutputStages } from '../../plan/builder.js';
import type { Description } from '../../plan/design.js';
import { KERNEL_TYPES, kernelFactors, type KernelType } from '../../plan/engine/factors.js';
import type { Plan } from '../../plan/plan.js';
import { boundOverModes } from '../../quantise/quantise.js';
import { defineFamily } from '../family.js';
import { inverse, looksLikeBlockSize, notesOf, size, table, wordOptions } from '../options.js';
import { savedPlan } from '../plan-schema.js';
import { coreApproximation } from './band/core-distance.js';
import { defaultAdjustment } from './band/default.js';
import { BAND_SIZES, BAND_UNIT, bandMeasures, MAX_THETA } from './band/matrix.js';
import {
  BAND_WARNING,
  BAND_OPTIONS,
  checkAdjustment,
  checkForm,
  DEFAULT_GUARD_BITS,
  formDefaults,
  guardBits,
  standard,
  theta,
  wideBandNotes,
} from './band/options.js';
import { codecPlan, typesOf } from './codec-plan.js';
import { codecMatrix, keptCoefficients, KERNEL_SIZES, STANDARDS } from './kernels.js';
import { bandRescalings } from './shifts.js';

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
  const banded = BAND_OPTIONS.find((key) => request[key] !== undefined);
  if (banded && transform === 'dct2') {
    refuse(
      `${flagOf(banded)} belongs to the approximation of dst7, dct8 and mts by way of the DCT-II, so it does not apply to dct2. ` +
        `Leave it out${request.standard ? '' : ', and for the exact kernel use --standard vvc'}.`,
    );
  }
  checkForm(request);
  if ((request.standard ?? request.theta) === undefined && transform !== 'mts')
    refuse('--zero-out belongs to the codec kernels. Add --standard vvc, or leave it out.');
  if (codec === 'hevc' && request.zeroOut)
    refuse('HEVC zeroes out no coefficients. Leave out --zero-out, or use --standard vvc.');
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

function keptOf(type: KernelType, { size: count, zeroOut }: Options): number {
  return zeroOut ? keptCoefficients(type, count) : count;
}

/** The map of one type, with zeros for what is zeroed out. */
function idealOf(type: KernelType, request: Options, adjustment?: Matrix): Matrix {
  const { size: count, inverse } = request;
  const banded = type === 'dct2' ? undefined : adjustment;
  const kept = keptOf(type, request);
  const base = codecMatrix(type === 'dct2' || banded ? 'dct2' : 'dst7', count);
  const { core, band } = kernelFactors({ type, kept, inverse }, base, banded);
  return band ? scale(inverse ? multiply(band, core) : multiply(core, band), 1 / BAND_UNIT) : core;
}

/** The arithmetic of a request and its band matrix. */
export function codecCoefficients(
  request: Options,
  adjustment?: Matrix,
): { adjustment?: Matrix; plan: Plan } {
  const { transform: type, theta: taps, guardBits = DEFAULT_GUARD_BITS } = request;
  if (taps === undefined) return { plan: codecPlan({ ...request, type }) };
  const band = { adjustment: adjustment ?? [], guardBits };
  checkAdjustment(band.adjustment, request.size, taps);
  if (request.adjustment && String(request.adjustment) !== String(adjustment)) {
    throw new Refusal(
      "The spec's adjustment and coefficients.adjustment differ. For another band matrix, make a new request with --adjustment FILE.",
    );
  }
  return { adjustment, plan: codecPlan({ ...request, type, band }) };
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
  const zeroed = typesOf(transform)
    .filter((type) => keptOf(type, request) < count)
    .map(sinusoidTitle);
  const guard = request.guardBits ?? DEFAULT_GUARD_BITS;
  const first = bandRescalings(shift, guard, request.inverse)[request.inverse ? 'core' : 'band'];
  const between = request.inverse
    ? `Between C2 and Aᵀ, values are divided by 2^${first.shift} and rounded to nearest, ties to even. `
    : `A · x / 128 is rounded to the nearest ${guard === 0 ? 'integer' : `multiple of 2^-${guard}`}, ties to even, before C2ᵀ. `;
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
      (taps === undefined || first.shift === 0 ? '' : between) +
      (exact
        ? `Nothing ${taps === undefined ? '' : 'else '}is rounded.`
        : `Each output is rounded to nearest, ties ${shift > 0 ? 'upward' : 'to even'}.`) +
      (request.outputWidth === undefined ? '' : ` Outputs saturate to ${request.outputWidth} signed bits.`),
    ...(taps !== undefined && { warnings: [BAND_WARNING] }),
    ...notesOf(
      taps === undefined ? [] : wideBandNotes(count, taps),
      idleNote(
        request.zeroOut && zeroed.length === 0,
        '--zero-out',
        `VVC keeps every coefficient at size ${count}`,
      ),
    ),
  };
}

/** VVC's and HEVC's exact kernels, and the band approximation of DST-VII and DCT-VIII. */
export const family = defineFamily({
  options,
  claims(request) {
    // Advice on any other option would take the codec for granted.
    parseOrRefuse(standard, request.standard, () => '--standard');
    return (
      request.transform === 'mts' ||
      ['standard', ...BAND_OPTIONS, 'zeroOut'].some(
        (key) => request[key] !== undefined && request[key] !== false,
      )
    );
  },
  readers: { adjustment: readNumberTable },
  parsers: {
    size(text) {
      if (!looksLikeBlockSize(text)) return text;
      throw new Refusal(
        `The codec kernels are 1-D, so --size cannot be ${shown(text)}. For a codec's whole blocks, generate mts2d with --max-size in place of --size.`,
      );
    },
  },
  check,
  defaults: formDefaults,
  coefficients: z.strictObject({ adjustment: table.optional(), ...savedPlan.shape }),

  search(request, progress) {
    const { size: count, theta: taps, adjustment } = request;
    return codecCoefficients(
      request,
      adjustment ?? (taps ? defaultAdjustment(count, taps, progress) : undefined),
    );
  },

  build(request, { adjustment, plan }) {
    const { transform, size: count, theta: taps, shift, inputWidth, inputFormat, outputWidth } = request;
    const types = typesOf(transform);
    const oriented = (matrix: Matrix): Matrix => (request.inverse ? transpose(matrix) : matrix);
    const ideals = types.map((type) => idealOf(type, request, adjustment));
    const form = taps === undefined ? [request.standard ?? 'vvc', count] : [count, `t${taps}`];
    const kernel = { plan: withOutputStages(plan, 0, outputWidth), inputWidth, inputFormat, outputWidth };
    const sines = types
      .map((type, mode) => ({ type, mode, kept: keptOf(type, request), ideal: ideals[mode] }))
      .filter(({ type }) => type !== 'dct2');
    return {
      framing: 'vectors',
      name: [
        transform,
        ...form,
        ...(request.inverse ? ['inv'] : []),
        ...(request.zeroOut ? ['zo'] : []),
      ].join('_'),
      description: describe(request),
      ...kernel,
      ideal: transform === 'mts' ? undefined : ideals[0],
      approximates: types.map((type) => oriented(scale(sinusoidMatrix(type, count), 64 * Math.sqrt(count)))),
      errorBound: boundOverModes(plan, ideals, { inputWidth, inputFormat, shift }),
      // The distances take a while, and only `generate` wants them.
      get details() {
        return adjustment
          ? {
              ...coreApproximation(kernel, sines, request),
              adjustment,
              bandMeasures: bandMeasures(adjustment),
            }
          : { bitExactTo: (request.standard ?? 'vvc').toUpperCase() };
      },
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
