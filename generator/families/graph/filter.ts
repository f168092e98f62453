import { z } from 'zod';
import { DEFAULT_EFFORT, estimateCost } from '../../adders/estimate.js';
import { partsFor } from '../../algorithms/candidates.js';
import { fastPlan } from '../../algorithms/index.js';
import { Refusal } from '../../errors.js';
import { snapped } from '../../math/eigen.js';
import { dot, largest } from '../../math/matrix.js';
import { SINUSOIDS, sinusoidTitle } from '../../math/sinusoids.js';
import { counted, idleNote } from '../../messages.js';
import { matrixPlan } from '../../plan/builder.js';
import type { Plan } from '../../plan/plan.js';
import { foldScales } from '../../plan/scales/fold.js';
import { cheapestPlan, type Entry, smallest } from '../../quantise/cheapest.js';
import { denseCandidates } from '../dense.js';
import { defineFamily } from '../family.js';
import { asSize, MAX_LANES, maxError, size, wordOptions } from '../options.js';
import { refuseSaved, savedPlan } from '../plan-schema.js';
import { realDesign } from '../real-core.js';
import {
  builtInResponse,
  MAX_GAIN,
  readPerFrequency,
  readResponse,
  RESPONSE_FORMS,
} from './filter-response.js';
import { maxTerms } from './graph-option.js';
import {
  filterMatrix,
  frequencies,
  sparseFilterPlan,
  spectralFilterPlan,
  termResponses,
} from './plans/filter.js';
import { fitted, leastSquaresFit, minimaxFit } from './search/sparse-fit.js';

const DEFAULT_TERMS = 4;
/** Up to here the optimiser is quick enough to try each algorithm of the transform. */
const FEW_LANES = 32;
const FORMS = ['sparse', 'transform', 'direct'] as const;
type Form = (typeof FORMS)[number];

const options = z.strictObject({
  transform: z.enum(['filter']),
  basis: z
    .enum(SINUSOIDS)
    .exclude(['dht'])
    .default('dct2')
    .describe('The transform that the response is in: dct1 to dct8 or dst1 to dst8'),
  size: asSize(size.min(2).max(MAX_LANES).optional()),
  response: z
    .union([z.string(), z.array(z.number().min(-MAX_GAIN).max(MAX_GAIN))])
    .describe(`A file with the wanted gain of each coefficient; or ${RESPONSE_FORMS}`),
  responseWeights: z
    .array(z.number().min(0).max(MAX_GAIN))
    .optional()
    .describe("A file with the weight of each coefficient's error; 0 leaves that gain free"),
  fit: z
    .enum(['least-squares', 'minimax'])
    .default('least-squares')
    .describe('What the filter minimises: least-squares or minimax'),
  maxTerms,
  algorithm: z
    .enum(FORMS)
    .optional()
    .describe(
      'sparse (operators on the samples), transform (transform, scale and inverse) or direct (one full matrix); default: the least hardware',
    ),
  // It has no --inverse, so no wider inputs.
  ...wordOptions,
  maxError,
});
type Options = z.output<typeof options>;

function wantedOf({ basis, size: given, response, responseWeights }: Options): {
  target: number[];
  weights: number[];
} {
  const lanes = given ?? (typeof response === 'string' ? undefined : response.length);
  if (lanes === undefined)
    throw new Refusal(`--response ${String(response)} needs --size, such as --size 16.`);
  if (lanes < 2 || lanes > MAX_LANES)
    throw new Refusal(`--response has ${lanes} gains. Give 2 to ${MAX_LANES}, one for each coefficient.`);
  const target =
    typeof response === 'string' ? builtInResponse(response, frequencies(basis, lanes)) : response;
  const weights = responseWeights ?? target.map(() => 1);
  for (const [flag, { length }] of Object.entries({ '--response': target, '--response-weights': weights })) {
    if (length !== lanes)
      throw new Refusal(
        `${flag} has ${length} values, but the size is ${lanes}. Give one for each coefficient.`,
      );
  }
  if (dot(target.map(Math.abs), weights) === 0) {
    throw new Refusal(
      'The wanted gain is 0 at every frequency that counts, so there is nothing to build. Widen the pass band.',
    );
  }
  return { target, weights };
}

/** Over the frequencies whose weight is not zero, unweighted. */
function responseError(
  gains: number[],
  target: number[],
  weights: number[],
): { rmsError: number; peakError: number } {
  const errors = gains.flatMap((gain, k) => (weights[k] > 0 ? [snapped(Math.abs(gain - target[k]))] : []));
  return { rmsError: Math.sqrt(dot(errors, errors) / errors.length), peakError: largest(errors) };
}

export const family = defineFamily({
  options,
  defaults: () => ({ maxTerms: DEFAULT_TERMS }),
  readers: { response: readResponse, responseWeights: (path, reading) => readPerFrequency(path, reading, 0) },
  formerDefaults: { algorithm: 'sparse' },
  coefficients: savedPlan.extend({
    algorithm: z.enum(FORMS).optional(),
    terms: z.array(z.strictObject({ lag: z.int().min(0), gain: z.number() })),
    adders: z.strictObject({ sparse: z.int(), transform: z.int() }),
  }),
  async search(request, progress) {
    const { basis, inputWidth } = request;
    const { target, weights } = wantedOf(request);
    const atoms = termResponses(basis, target.length);
    const problem = { atoms, target, weights, terms: request.maxTerms };
    const terms = request.fit === 'minimax' ? await minimaxFit(problem) : leastSquaresFit(problem);
    const lanes = target.length;
    const form = (algorithm: Form, plans: Plan[], gains: number[]): Entry & { algorithm: Form } => {
      const candidates = plans.map((plan) => ({ name: `the ${algorithm} filter`, plan }));
      return { algorithm, ...cheapestPlan(candidates, filterMatrix(basis, gains), request, progress) };
    };
    const reached = fitted(atoms, terms);
    const banded = denseCandidates(filterMatrix(basis, reached)).map(({ plan }) => plan);
    const sparse = form('sparse', [sparseFilterPlan(basis, lanes, terms), ...banded], reached);
    const transforms = lanes <= FEW_LANES ? partsFor(basis, lanes) : [fastPlan(basis, lanes)];
    const spectral = transforms.map((forward) => foldScales(spectralFilterPlan(forward, target)));
    const transform = form('transform', spectral, target);
    const whole = filterMatrix(basis, target);
    const hasDirect = request.algorithm ? request.algorithm === 'direct' : denseCandidates(whole).length > 0;
    const direct = hasDirect ? [form('direct', [matrixPlan('product', whole)], target)] : [];
    const forms = [sparse, transform, ...direct];
    const { algorithm, plan } =
      forms.find((one) => one.algorithm === request.algorithm) ?? smallest(forms, request);
    if (lanes > FEW_LANES) progress('Counting the adders of both forms');
    const addersOf = (one: Entry): number => estimateCost(one.plan, inputWidth, DEFAULT_EFFORT).adders;
    return {
      plan,
      algorithm,
      terms: terms.map(({ atom, gain }) => ({ lag: atom, gain })),
      adders: { sparse: addersOf(sparse), transform: addersOf(transform) },
    };
  },
  build(request, { plan, terms, adders, algorithm = request.algorithm ?? 'sparse' }) {
    const { basis } = request;
    // By default the sparse form competes, so its options count even where it loses.
    const isExactAsked = algorithm !== 'sparse' && request.algorithm !== undefined;
    const sparseOnly = `it shapes only the sparse form, and this core is --algorithm ${algorithm}`;
    const { target, weights } = wantedOf(request);
    const atoms = termResponses(basis, target.length);
    if (terms.some(({ lag }) => lag >= atoms.length)) refuseSaved('A saved lag is too long for the size');
    const gains = fitted(
      atoms,
      terms.map(({ lag, gain }) => ({ atom: lag, gain })),
    );
    const error = responseError(gains, target, weights);
    const response = algorithm === 'sparse' ? gains : target;
    const title = sinusoidTitle(basis);
    const description = {
      title: `${title} filter of size ${target.length}`,
      formula: `y = T' diag(h) T x / 2^${request.shift}, where T is the orthonormal ${title} and h is "response" in manifest.json. matrix.csv holds the product.`,
      scale: 'That of h.',
      order: 'Samples in, samples out, in natural order. Each beat is a block of its own.',
      notes: [
        `Sparse operators at lags ${terms.map(({ lag }) => lag).join(', ')}: about ${adders.sparse} adders; the response is off by ` +
          `${error.rmsError.toPrecision(3)} RMS and ${error.peakError.toPrecision(3)} at most.`,
        `Transform, scale and inverse: about ${adders.transform} adders; the response is exact.`,
        ...(algorithm !== 'sparse' && !request.algorithm
          ? [
              `This core is --algorithm ${algorithm}, which is the smallest here and has the exact response. --algorithm sparse gives the fitted one.`,
            ]
          : []),
        ...idleNote(isExactAsked && request.fit === 'minimax', '--fit', sparseOnly),
        ...idleNote(isExactAsked && request.maxTerms !== DEFAULT_TERMS, '--max-terms', sparseOnly),
        ...idleNote(isExactAsked && !!request.responseWeights, '--response-weights', sparseOnly),
        ...idleNote(
          algorithm === 'sparse' && terms.length <= DEFAULT_TERMS && request.maxTerms > DEFAULT_TERMS,
          `--max-terms ${request.maxTerms}`,
          `the best fit has ${counted(terms.length, 'operator')}`,
        ),
      ],
    };
    const comparison = {
      sparse: { adders: adders.sparse, ...error },
      transform: { adders: adders.transform, rmsError: 0, peakError: 0 },
    };
    const details = { algorithm, wantedResponse: target, response, operators: terms, comparison };
    const name = `filter_${basis}_${target.length}`;
    return realDesign({ name, description, ideal: filterMatrix(basis, response), plan, details }, request);
  },
  list: () => [
    {
      transform: 'filter',
      variant: '--response FILE',
      sizes: `2 to ${MAX_LANES}`,
      note: FORMS.join(', '),
    },
  ],
});
