import { z } from 'zod';
import { algorithm, checkLifting } from '../../algorithms/candidates.js';
import { commonAlgorithms } from '../../algorithms/catalogue.js';
import { type Algorithm, ALGORITHMS, algorithmsFor } from '../../algorithms/index.js';
import { Refusal } from '../../errors.js';
import { range } from '../../math/matrix.js';
import { SINUSOIDS, sinusoidTitle } from '../../math/sinusoids.js';
import { nearestOf } from '../../messages.js';
import { withOutputStages } from '../../plan/builder.js';
import type { Description } from '../../plan/design.js';
import { blockPlan } from '../../plan/separable.js';
import { defineFamily, type Listing } from '../family.js';
import { inverse, notesOf, looksLikeBlockSize, outputWidthUpTo } from '../options.js';
import { savedPlan } from '../plan-schema.js';
import {
  accuracyOptions,
  accuracyWords,
  blockCodingGain,
  checkAccuracy,
  checkSavedPlan,
  coreName,
  idleAccuracyNotes,
  provenAccuracy,
  sopotOptions,
} from '../real-core.js';
import { BLOCK_LIMITS, blockSize, sidesOf } from './block-size.js';
import { entryFormula } from './formula.js';
import { idleSearchNotes } from './idle-options.js';
import { termRivals } from './rivals.js';
import {
  type BlockRequest,
  idealOf,
  LEAST_BLOCK_ERROR,
  searchSides,
  sideMatrix,
} from './separable-search.js';

/** The C model holds a sample in an int64_t. */
const WIDEST_OUTPUT = 64;

const options = z.strictObject({
  transform: z.enum(SINUSOIDS),
  size: blockSize,
  inverse,
  algorithm,
  ...accuracyOptions,
  outputWidth: outputWidthUpTo(WIDEST_OUTPUT, ' for a 2-D core'),
  ...sopotOptions,
});

const side = savedPlan.extend({ algorithm: z.enum(ALGORITHMS) });

/** Refuses a flag whose algorithm is missing for a side. */
function checkSides({ transform, width, height }: BlockRequest, flag: string, needed: Algorithm): void {
  const { longestSide, samples } = BLOCK_LIMITS;
  const lengths = range(longestSide + 1).filter((length) =>
    algorithmsFor(transform, length).includes(needed),
  );
  const lacking = [width, height].find((length) => !lengths.includes(length));
  if (lacking === undefined) return;
  const across = lengths.length > 0 ? nearestOf(width, lengths) : Infinity;
  const fitting = lengths.filter((length) => length * across <= samples);
  const remedy =
    fitting.length > 0 ? `Use --size ${across}x${nearestOf(height, fitting)}, or leave` : 'Leave';
  throw new Refusal(`${flag} does not apply to ${transform} with a side of ${lacking}.\n${remedy} it out.`);
}

function parseAlgorithm(name: string): string {
  if (name !== 'fft') return name;
  throw new Refusal(
    '--algorithm fft is for 1-D transforms only, and this --size is 2-D.\nLeave out --algorithm.',
  );
}

function withSides(given: z.output<typeof options>): BlockRequest {
  const [width, height] = sidesOf(given.size);
  return { ...given, width, height };
}

function check(request: BlockRequest): void {
  const { algorithm, reversible, maxError } = request;
  checkAccuracy(request);
  if (reversible) checkSides(request, '--reversible', 'lifting');
  if (algorithm) checkSides(request, `--algorithm ${algorithm}`, algorithm);
  checkLifting(request);
  if (maxError < LEAST_BLOCK_ERROR) {
    throw new Refusal(
      `--max-error ${maxError} cannot be met: rounding to an integer alone is up to 0.5 off.\n` +
        `The least for a 2-D core is --max-error ${LEAST_BLOCK_ERROR}.`,
    );
  }
}

function describe({ transform, width, height, inverse, shift }: BlockRequest): Omit<Description, 'rounding'> {
  const product = inverse
    ? 'out[y][x] = sum over v and u of V[v][y] * H[u][x] * in[v][u]'
    : 'out[v][u] = sum over y and x of V[v][y] * H[u][x] * in[y][x]';
  const entries = (letter: string, length: number): string =>
    `For k and n from 0 to ${length - 1}, ${letter}[k][n] = ${entryFormula(transform, length)}.`;
  return {
    title: `${inverse ? 'Inverse ' : ''}${width}x${height} ${sinusoidTitle(transform)}`,
    formula: [
      `${product}${shift === 0 ? '' : `, divided by 2^${shift}`}.`,
      entries('H', width),
      width === height ? 'V = H.' : entries('V', height),
    ].join(' '),
    scale: shift === 0 ? '1: the transform is orthonormal.' : `2^-${shift} of the orthonormal transform.`,
    order:
      `A block is ${height} beats of ${width} lanes, in and out. Lane x of beat y is the sample in row y and column x; ` +
      'lane u of beat v is the coefficient of vertical frequency v and horizontal frequency u. ' +
      'In matrix.csv a block is its beats one after another.',
  };
}

/** The line of `dctgen list` for each transform that has a block of this "WxH". */
export function blockListings(size: string): Listing[] {
  const sides = sidesOf(size);
  return SINUSOIDS.map((transform) => {
    const names = commonAlgorithms(transform, sides);
    const note = `--algorithm ${names.join(', ')}${names.includes('lifting') ? '; --reversible' : ''}`;
    return { transform, variant: '', sizes: sides.join('x'), note };
  });
}

/** The separable 2-D form of the orthonormal DCTs, DSTs and Hartley transform. */
export const family = defineFamily({
  options,
  claims: ({ size, standard, theta }) =>
    looksLikeBlockSize(size) && standard === undefined && theta === undefined,
  parsers: { size: (text) => sidesOf(text).join('x'), algorithm: parseAlgorithm },
  heedsRate: ({ algorithm }) => algorithm === undefined,
  rivals: (request) => termRivals(request.transform, sidesOf(request.size), request),
  coefficients: z.strictObject({ rows: side, columns: side }),

  check: (given) => check(withSides(given)),
  search: (given) => searchSides(withSides(given)),

  build(given, { rows, columns }) {
    const request = withSides(given);
    const { transform, width, height, inverse, reversible, inputWidth, outputWidth, shift } = request;
    const sides = [
      { plan: rows.plan, ideal: sideMatrix(request, width) },
      { plan: columns.plan, ideal: sideMatrix(request, height) },
    ];
    for (const { plan, ideal } of sides) checkSavedPlan(plan, ideal, ideal.length);
    const passes = { rows: rows.plan, columns: columns.plan, columnsFirst: inverse };
    const ideal = idealOf(request);
    const last = inverse ? 'rows' : 'columns';
    const { errorBound, snr, doubt } = provenAccuracy(blockPlan(passes), ideal, request);
    const [across, down] = sides.map((one) => blockCodingGain(one.plan, one.ideal, request));
    return {
      framing: 'blocks',
      name: coreName(`${transform}_${given.size}`, { reversible, inverse }),
      description: {
        ...describe(request),
        ...accuracyWords(passes[last], errorBound, request),
        ...notesOf(idleAccuracyNotes(request, errorBound), idleSearchNotes(request)),
      },
      ideal,
      errorBound,
      details: {
        beatsSpanned: height,
        block: { width, height },
        algorithms: { rows: rows.algorithm, columns: columns.algorithm },
        snr,
        codingGain: Number((across + down).toFixed(4)),
      },
      ...passes,
      [last]: withOutputStages(passes[last], 0, outputWidth),
      inputWidth,
      outputWidth,
      shift,
      doubt,
    };
  },

  list(length) {
    const { leastSide, longestSide, samples } = BLOCK_LIMITS;
    if (length !== undefined) return [];
    const sizes = `sides ${leastSide}-${longestSide}, to ${samples} samples`;
    return SINUSOIDS.map((transform) => ({
      transform,
      variant: '--size WxH',
      sizes,
      note: '2-D, a row a beat',
    }));
  },
});
