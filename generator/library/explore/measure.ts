import { problemsOf } from '../../../sim/transcript.js';
import type { Manifest } from '../../bundle/manifest.js';
import { approximateDst7, BAND_SIZES, dst7Error, intraCodingGain } from '../../families/codec/band/matrix.js';
import { DEFAULT_GUARD_BITS } from '../../families/codec/band/options.js';
import { codecMatrix } from '../../families/codec/kernels.js';
import { reachedErrors } from '../../families/graph/filter-words.js';
import { type Matrix, scale } from '../../math/matrix.js';
import type { Spec } from '../../spec/spec.js';
import { meanBdRate } from '../evaluate.js';
import { generate, type GenerateRequest } from '../generate.js';
import { simulate } from '../simulate.js';
import { synthesize } from '../synthesize.js';
import { type Measures, MEASURES } from './report/sweep.js';
import type { PointJob, PointResult } from './store.js';

/** A 2-D engine's quality is taken at this size, the least that it approximates. */
const ENGINE_SIZE = 16;

/** How well a codec's core stands in for the DST-VII; nothing for other cores. */
async function sineQuality(spec: Spec, manifest: Manifest, images: string[]): Promise<Measures> {
  const isEngine = spec.transform === 'mts2d';
  const isKernel =
    spec.transform === 'mts' ||
    (['dst7', 'dct8'].includes(spec.transform) && (spec.standard ?? spec.theta) !== undefined);
  const size = Number(isEngine ? Math.min(ENGINE_SIZE, Number(spec.maxSize ?? ENGINE_SIZE)) : spec.size);
  if (!(isKernel || (isEngine && spec.standard !== 'hevc')) || !BAND_SIZES.includes(size)) return {};
  const adjustment = isEngine
    ? (manifest.adjustments as Record<number, Matrix> | undefined)?.[size]
    : manifest.adjustment;
  const matrix = adjustment
    ? approximateDst7(adjustment)
    : scale(codecMatrix('dst7', size), 1 / (64 * Math.sqrt(size)));
  const band = adjustment && { adjustment, guardBits: Number(spec.guardBits ?? DEFAULT_GUARD_BITS) };
  return {
    dst7Error: dst7Error(matrix),
    codingGain: intraCodingGain(matrix),
    bdRate:
      images.length > 0
        ? await meanBdRate(images, { size, band, zeroOut: isEngine || spec.zeroOut === true })
        : undefined,
  };
}

function responseErrors(manifest: Manifest): Measures {
  if (!manifest.wantedResponse) return {};
  const { rmsError, peakError } = reachedErrors(manifest);
  return { responseRms: rmsError, responsePeak: peakError };
}

/** Drops what is unknown or is no measure, and keeps six significant digits of the rest. */
function tidy(measures: Record<string, unknown>): Measures {
  return Object.fromEntries(
    Object.entries(measures).flatMap(([key, value]) =>
      key in MEASURES && typeof value === 'number' && Number.isFinite(value)
        ? [[key, Number.isInteger(value) ? value : Number(value.toPrecision(6))]]
        : [],
    ),
  );
}

/** Generates a point's core into `out`, and measures it. */
export async function measurePoint(
  { request, steps, timeLimit }: PointJob,
  out: string,
): Promise<PointResult> {
  const { spec, manifest } = await generate({ ...request, out } as GenerateRequest);
  const { target, cost, input, rate } = manifest;
  if (steps.verify) {
    const problems = problemsOf(await simulate(out, { timeLimit }));
    if (problems.length > 0) return { status: 'failed', target, problem: problems.join('\n'), measures: {} };
  }
  const area = steps.synth
    ? await synthesize(out, {
        ...(target === 'ice40' && { place: steps.place, device: steps.device }),
        timeLimit,
      })
    : undefined;
  const fmax = area?.placement?.fmax;
  const addersInStage = Math.max(1, Math.min(cost.depth, spec.pipeline || Infinity));
  const samplesPerClock = rate ? rate.input.samples / rate.clocks : input.lanes;
  const measures = tidy({
    ...cost,
    // The manifest's are estimates, and these columns are measured.
    luts: undefined,
    latency: manifest.latency,
    ...(area && {
      ...(target === 'gates'
        ? { gates: area.gates }
        : { luts: area.luts, carries: area.carries, rams: area.rams, dsps: area.dsps }),
      flipFlops: area.flipFlops,
      cells: area.luts + area.gates + area.flipFlops,
    }),
    snr: manifest.snr,
    codingGain: manifest.codingGain,
    stopBandAttenuation: manifest.stopBandAttenuation,
    errorBound: manifest.errorBound,
    approximationBound: manifest.approximationBound,
    approximationPercent: manifest.approximation && 100 * manifest.approximation.relativeRms,
    ...responseErrors(manifest),
    ...(await sineQuality(spec, manifest, steps.images)),
    samplesPerAdderDelay: samplesPerClock / addersInStage,
    fmax,
    throughput: fmax && fmax * samplesPerClock,
    samplesPerClock,
    logicCells: area?.placement && area.placement.logicCells.used - area.placement.harnessCells,
  });
  return { status: 'done', target, problem: area?.placement?.problem, measures };
}
