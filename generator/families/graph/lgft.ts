import { z } from 'zod';
import { partsFor } from '../../algorithms/candidates.js';
import { Refusal } from '../../errors.js';
import { largestMagnitude } from '../../math/eigen.js';
import { largest, type Matrix, maxDifference, range, sum, transpose } from '../../math/matrix.js';
import { boundAcrossModes } from '../../plan/error-bound.js';
import { mapOf, overlapAdd } from '../../plan/flow.js';
import type { Plan } from '../../plan/plan.js';
import { cheapestPlan } from '../../quantise/cheapest.js';
import { denseBankCandidates } from '../dense.js';
import { defineFamily } from '../family.js';
import { inverse, size, table } from '../options.js';
import { refuseSaved, savedPlan } from '../plan-schema.js';
import { accuracyOptions, checkAccuracy, realDesign, roundTripBound } from '../real-core.js';
import { graphOptions, graphReader, nodeNames } from './graph-option.js';
import { spectrumOf } from './plans/gft.js';
import { blockLaplacians, blockTransform, lgftAnalysis, lgftSynthesis, lineOf } from './plans/lapped.js';

const MAX_SIZE = 64;
const MAX_TYPES = 64;
/** In all the types' matrices together: as many as the largest matrix core has. */
const MAX_ENTRIES = 256 ** 2;
/** Blocks whose Laplacians are this close, relative to the largest weight, share their hardware. */
const ALIKE = 1e-9;

/** Each takes a tenth or more off the room for errors, and half is always enough. */
const TIGHTENINGS = 8;

const options = z.strictObject({
  transform: z.enum(['lgft']),
  ...graphOptions,
  size: size.optional().describe('The samples in a beat (default: half the line)'),
  inverse,
  ...accuracyOptions,
});
type Options = z.output<typeof options>;

function lanesOf({ graph: { nodes, edges }, size: given }: Options): number {
  const stray = edges.find(([from, to]) => Math.abs(from - to) > 1);
  if (stray) {
    throw new Refusal(
      `lgft needs a line, but row ${stray[0] + 1}, column ${stray[1] + 1} of the graph's matrix joins nodes that are not neighbours. ` +
        'Number the nodes along the line, or use gft.',
    );
  }
  const fitting = range(MAX_SIZE + 1).filter(
    (lanes) => lanes % 2 === 0 && nodes % lanes === 0 && nodes >= 2 * lanes,
  );
  const lanes = given ?? nodes / 2;
  if (fitting.includes(lanes)) return lanes;
  throw new Refusal(
    `lgft needs an even --size up to ${MAX_SIZE}, and a line of two or more whole beats of that size. This line has ${nodes} nodes. ` +
      (fitting.length > 0
        ? `Use --size ${fitting.join(' or ')}.`
        : `Give it ${4 * Math.ceil(nodes / 4)}; a line has one node more than it has edges.`),
  );
}

/** The distinct blocks of the line in order of appearance, and which of them each block is. */
function blocksOf(request: Options): { lanes: number; laplacians: Matrix[]; blockTypes: number[] } {
  const lanes = lanesOf(request);
  const limit = Math.min(MAX_TYPES, Math.floor(MAX_ENTRIES / lanes ** 2));
  const laplacians: Matrix[] = [];
  const blockTypes = blockLaplacians(lineOf(request.graph), lanes).map((reduced, block) => {
    const tolerance = ALIKE * largestMagnitude(reduced);
    const type = laplacians.findIndex((other) => maxDifference(other, reduced) <= tolerance);
    if (type >= 0) return type;
    if (laplacians.length < limit) return laplacians.push(reduced) - 1;
    throw new Refusal(
      `The line has more than ${limit} different blocks, and each needs a matrix in hardware. ` +
        `Its first ${(block + 1) * lanes} nodes fit; or round its weights to a few values.`,
    );
  });
  return { lanes, laplacians, blockTypes };
}

/** The quantiser holds each type steady, so it aims lower until the bound also holds where two types overlap. */
function switchablePlan(within: (maxError: number) => Plan, ideals: Matrix[], request: Options): Plan {
  const allowed = request.maxError - 0.5;
  for (let attempt = 0, room = allowed; ; attempt++) {
    const plan = within(0.5 + room);
    const excess = boundAcrossModes(plan, ideals, request) - 0.5;
    if (excess <= allowed || attempt === TIGHTENINGS) return plan;
    room *= Math.min(0.9, allowed / excess);
  }
}

/** The largest sum of magnitudes in a row of the synthesis map, with any type on each of its two beats. */
function noiseGainOf(maps: Matrix[]): number {
  const lanes = maps[0].length;
  const half = (row: number, from: number): number =>
    largest(maps.map((map) => sum(map[row].slice(from, from + lanes).map(Math.abs))));
  return largest(range(lanes).map((row) => half(row, 0) + half(row, lanes)));
}

export const family = defineFamily({
  options,
  check: checkAccuracy,
  readers: { graph: graphReader('line') },
  // `bases` holds each type's analysis matrix, N x 2N.
  coefficients: savedPlan.extend({ bases: z.array(table) }),
  search(request, progress) {
    const { lanes, laplacians } = blocksOf(request);
    const dcts = partsFor('dct2', lanes);
    const blocks = laplacians.map(blockTransform);
    const modes = blocks.length > 1 ? blocks.map((_, type) => `block type ${type}`) : undefined;
    const bases = blocks.map((block) => mapOf(lgftAnalysis(dcts[0], [block])));
    const planOf = request.inverse ? lgftSynthesis : lgftAnalysis;
    const candidates = [
      ...dcts.map((dct) => ({ name: 'the lapped graph transform', plan: planOf(dct, blocks, modes) })),
      ...denseBankCandidates(bases, request.inverse, modes),
    ];
    const ideal = blocks.map((_, type) => mapOf(candidates[0].plan, type));
    const within = (maxError: number): Plan =>
      cheapestPlan(candidates, ideal, { ...request, maxError }, progress).plan;
    const plan = request.inverse && modes ? switchablePlan(within, ideal, request) : within(request.maxError);
    return { plan, bases };
  },
  build(request, { plan, bases }) {
    const { lanes, laplacians, blockTypes } = blocksOf(request);
    const shaped =
      bases.length === laplacians.length &&
      bases.every((basis) => basis.length === lanes && basis.every((row) => row.length === 2 * lanes));
    if (!shaped) refuseSaved('The saved bases do not fit the line');
    const spectra = bases.map((basis, type) => spectrumOf(laplacians[type], transpose(basis)));
    const fits = spectra.every(({ offDiagonal }) => offDiagonal < 1e-6);
    const typed = bases.length > 1;
    const basisWords = `R is ${lanes} x ${2 * lanes}, with orthonormal rows that diagonalise the Laplacian of the block's ${2 * lanes} nodes`;
    const map = request.inverse
      ? "The output is the first half of R' y for this beat's y, plus the second half of R' y for the beat before"
      : 'The output is R times the previous beat followed by this one';
    const description = {
      title: `Lapped graph transform of size ${lanes}, ${request.inverse ? 'synthesis' : 'analysis'}`,
      formula: `${map}, over 2^${request.shift}. ${basisWords}; it is "bases" in spec.json. The beat before the first is zero.`,
      scale: 'Orthonormal: synthesis after analysis gives the samples back one beat later.',
      order:
        "Coefficients ascend by eigenvalue, and each basis vector's first non-zero entry is positive." +
        (typed
          ? ' Block k covers beats k and k + 1: send blockTypes[k] of manifest.json as in_type with beat k + 1, on both sides.'
          : ''),
    };
    const synthesis = bases.map(overlapAdd);
    const noiseGain = noiseGainOf(synthesis);
    const details = {
      ...nodeNames(request.graph),
      delay: { beats: 1, samples: lanes },
      reconstructionBound: roundTripBound(noiseGain, request),
      noiseGain,
      ...(typed && { blockTypes }),
      eigenvalues: spectra.map(({ eigenvalues }) => eigenvalues),
    };
    const name = `lgft_${lanes}`;
    return realDesign(
      {
        name,
        description,
        ideal: request.inverse ? synthesis : bases,
        plan,
        details,
        doubt: fits ? undefined : 'The saved bases do not fit the line.',
        ...(request.inverse && typed && { switchingBound: () => boundAcrossModes(plan, synthesis, request) }),
      },
      request,
    );
  },
  list: () => [{ transform: 'lgft', variant: '--graph FILE', sizes: `even, 2 to ${MAX_SIZE}` }],
});
