import { z } from 'zod';
import type { Matrix } from '../../math/matrix.js';
import { checkOneOf } from '../../messages.js';
import { KERNEL_TYPES } from '../../plan/engine/factors.js';
import { ALL_SHAPES, shapeCode, SIDES } from '../../plan/engine/shape.js';
import type { Engine } from '../../plan/engine/stream.js';
import { SAMPLE_BITS } from '../../plan/engine/transform.js';
import { defineFamily } from '../family.js';
import { table } from '../options.js';
import { defaultAdjustment } from './band/default.js';
import { engineApproximation } from './band/engine-distance.js';
import { MAX_THETA } from './band/matrix.js';
import { checkAdjustment, formDefaults } from './band/options.js';
import { blockArithmetic } from './block-arithmetic.js';
import { describeEngine } from './describe-engine.js';
import {
  approximatedSizes,
  checkEngineOptions,
  ENGINE_LANES,
  ENGINE_SIZES,
  engineOptions,
  type EngineOptions,
  maxSizeOf,
  readAdjustments,
} from './engine-options.js';
import { legalShapes } from './legal-shapes.js';
import { roundTripError } from './round-trip.js';

const rescaling = z.strictObject({
  shift: z.int().min(0).max(32),
  rounding: z.enum(['half-up', 'half-even']),
});
const rules = z.array(
  z.strictObject({
    type: z.enum(KERNEL_TYPES),
    size: z.literal(SIDES),
    alone: z.boolean(),
    kept: z.int().min(1),
    core: rescaling,
    band: rescaling.optional(),
  }),
);

/** The `BlockArithmetic`, and the `tuser` of each legal block. */
const coefficients = z.strictObject({
  adjustments: z.array(table).optional(),
  shapes: z.array(z.int()).min(1),
  inputWidth: z.int().min(2).max(SAMPLE_BITS),
  dct2: table,
  dst7: z.array(table),
  rows: rules,
  columns: rules,
});

/** The arithmetic of a request and its band matrices, smallest first. */
export function engineCoefficients(
  request: EngineOptions,
  given: Matrix[] = [],
): z.input<typeof coefficients> {
  const { standard = 'vvc', theta } = request;
  const shapes = legalShapes({ standard, maxSize: maxSizeOf(request), approximate: theta !== undefined });
  const matrices = approximatedSizes(request).map((size, index) => {
    checkAdjustment(given[index] ?? [], size, theta ?? 0);
    return given[index];
  });
  const settings = { ...request, adjustments: theta === undefined ? undefined : matrices };
  const { adjustments, inputWidth, dct2, dst7, rows, columns } = blockArithmetic(shapes, settings);
  return { adjustments, shapes: shapes.map(shapeCode), inputWidth, dct2, dst7, rows, columns };
}

function engineOf(
  { inverse, lanes }: EngineOptions,
  { shapes, ...saved }: z.input<typeof coefficients>,
): Engine {
  return {
    shapes: ALL_SHAPES.filter((shape) => shapes.includes(shapeCode(shape))),
    arithmetic: { ...saved, inverse },
    lanes,
  };
}

/** The manifest's band matrices, and the error of a forward engine followed by an inverse one. */
function bandDetails(request: EngineOptions, adjustments: Matrix[]): Record<string, unknown> {
  const roundTrip = adjustments.map(({ length: size }) => {
    const shape = { width: size, height: size, horizontal: 'dst7', vertical: 'dst7' } as const;
    const { rms, max } = roundTripError({ ...request, adjustments }, shape);
    return { size, rms: Number(rms.toFixed(2)), max };
  });
  const bySize = Object.fromEntries(adjustments.map((matrix) => [matrix.length, matrix]));
  return { adjustment: adjustments.at(-1), adjustments: bySize, roundTrip };
}

/** The streaming 2-D engine of a video codec. */
export const family = defineFamily({
  options: engineOptions,
  readers: { adjustment: readAdjustments },
  check: checkEngineOptions,
  defaults: (request) => ({ ...formDefaults(request), maxSize: maxSizeOf(request) }),
  coefficients,

  search(request, progress) {
    const { theta = 0, adjustment = [] } = request;
    const adjustments = approximatedSizes(request).map(
      (size) =>
        adjustment.find((matrix) => matrix.length === size) ?? defaultAdjustment(size, theta, progress),
    );
    return engineCoefficients(request, adjustments);
  },

  build(request, saved) {
    const { standard = 'vvc', theta, maxSize, lanes, bitDepth, inverse } = request;
    // The lanes are a hardware option, which a saved spec may change.
    checkOneOf('--lanes', lanes, ENGINE_LANES);
    const form = theta === undefined ? [standard, maxSize] : [maxSize, `t${theta}`];
    return {
      framing: 'tagged-blocks',
      name: ['mts2d', ...form, `x${lanes}`, `b${bitDepth}`, ...(inverse ? ['inv'] : [])].join('_'),
      description: describeEngine(request),
      ...engineOf(request, saved),
      ...(theta !== undefined && {
        exact: engineOf(request, engineCoefficients({ ...request, standard: 'vvc', theta: undefined })),
      }),
      errorBound: 0,
      // The round trips take a while, and only `generate` wants them.
      get details() {
        return {
          blockShapes: saved.shapes.length,
          ...(saved.adjustments
            ? { ...engineApproximation(engineOf(request, saved)), ...bandDetails(request, saved.adjustments) }
            : { bitExactTo: standard.toUpperCase() }),
        };
      },
    };
  },

  list(wanted) {
    return [
      { variant: '--standard vvc', sizes: ENGINE_SIZES.vvc, note: 'bit-exact' },
      { variant: '--standard hevc', sizes: ENGINE_SIZES.hevc, note: 'bit-exact' },
      { variant: `--theta 1..${MAX_THETA}`, sizes: ENGINE_SIZES.band, note: 'band approximation' },
    ]
      .map(({ variant, sizes, note }) => ({
        transform: 'mts2d',
        variant,
        sizes: sizes.filter((size) => size === (wanted ?? size)).join(', '),
        note: `${note}; streaming 2-D blocks up to --max-size`,
      }))
      .filter(({ sizes }) => sizes !== '');
  },
});
