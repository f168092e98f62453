import { blockStimulus } from '../../../tb/engine-blocks.js';
import { engineCModel } from '../../bundle/c-model/engine.js';
import { assembleEngine } from '../../hardware/engine/assemble.js';
import { blockReference, type Engine } from '../../plan/engine/stream.js';
import { defineFamily } from '../family.js';
import { defaultAdjustment } from './band/default.js';
import { MAX_THETA } from './band/matrix.js';
import { BAND_WARNING } from './band/options.js';
import { describeEngine } from './describe-engine.js';
import {
  approximatedSizes,
  checkEngineOptions,
  ENGINE_SIZES,
  engineCoefficients,
  engineOf,
  engineOptions,
  maxSizeOf,
  readAdjustments,
} from './engine-options.js';
import { roundTripError } from './round-trip.js';

/** The manifest's band matrices, and the error of a forward engine followed by an inverse one. */
function bandDetails({ arithmetic }: Engine, sizes: number[]): Record<string, unknown> {
  const adjustments = arithmetic.band?.adjustments ?? {};
  const roundTrip = sizes.map((size) => {
    const { rms, max } = roundTripError(arithmetic, {
      width: size,
      height: size,
      horizontal: 'dst7',
      vertical: 'dst7',
    });
    return { size, rms: Number(rms.toFixed(2)), max };
  });
  return { adjustment: adjustments[Math.max(...sizes)], adjustments, roundTrip };
}

/** The streaming 2-D engine of a video codec. */
export const family = defineFamily({
  options: engineOptions,
  readers: { adjustment: readAdjustments },
  coefficients: engineCoefficients,

  search(request, progress) {
    checkEngineOptions(request);
    const { theta, adjustment = [] } = request;
    if (theta === undefined) return {};
    return {
      adjustments: approximatedSizes(request).map(
        (size) =>
          adjustment.find((matrix) => matrix.length === size) ?? defaultAdjustment(size, theta, progress),
      ),
    };
  },

  build(request, saved) {
    const engine = engineOf(request, saved);
    const { standard = 'vvc', theta, lanes, bitDepth, inverse } = request;
    const maxSize = maxSizeOf(request);
    const form = theta === undefined ? [standard, maxSize] : [maxSize, `t${theta}`];
    return {
      kind: 'engine',
      name: ['mts2d', ...form, `x${lanes}`, `b${bitDepth}`, ...(inverse ? ['inv'] : [])].join('_'),
      description: {
        ...describeEngine(engine, standard, maxSize, theta),
        ...(theta !== undefined && { warnings: [BAND_WARNING] }),
      },
      errorBound: 0,
      details: {
        blockShapes: engine.shapes.length,
        ...(theta !== undefined && bandDetails(engine, approximatedSizes(request))),
      },
      assemble: (workshop) => assembleEngine(workshop, engine),
      reference: blockReference(engine),
      cModel: ({ top }) => engineCModel(top, engine),
      stimulus: (random) => blockStimulus(engine, random),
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
