import { z } from 'zod';
import { snapped } from '../../math/eigen.js';
import { apply, dot, largest, transpose } from '../../math/matrix.js';
import { defineFamily } from '../family.js';
import { MAX_LANES } from '../options.js';
import { refuseSaved, savedPlan } from '../plan-schema.js';
import { realDesign } from '../real-core.js';
import { checkFilter, defaultTerms, filterOptions, goalOf } from './filter-request.js';
import { readPerFrequency, readResponse } from './filter-response.js';
import { type Comparison, describeFilter } from './filter-words.js';
import { graphReader, nodeNames } from './graph-option.js';
import { filterMatrix } from './plans/filter-domain.js';
import { productResponses, type SparseTerm, termResponses } from './plans/filter.js';
import { polynomialResponses, RECURRENCES } from './plans/polynomial.js';
import type { Goal } from './search/filter-fits.js';
import { type FilterFound, type Form, FORMS, searchFilter } from './search/filter-forms.js';

/** A single operator on a line has its `lag`, which is 0 for the identity. Any other term has `lags`. */
const savedTerm = z.union([
  z.strictObject({ lag: z.int().min(0), gain: z.number() }),
  z.strictObject({ lags: z.array(z.array(z.int().min(1))), gain: z.number() }),
]);
type SavedTerm = z.output<typeof savedTerm>;

const savedForm = ({ lags, gain }: SparseTerm): SavedTerm =>
  lags.length === 1 && lags[0].length <= 1 ? { lag: lags[0][0] ?? 0, gain } : { lags, gain };

const termOf = (saved: SavedTerm): SparseTerm =>
  'lags' in saved ? saved : { lags: [saved.lag === 0 ? [] : [saved.lag]], gain: saved.gain };

/** The response of each form that the spec holds. */
function responsesOf(
  { domain, target }: Goal,
  { terms, polynomial }: FilterFound,
): Record<Form, number[] | undefined> {
  const { sides, eigenvalues } = domain;
  const limits = sides.map(({ basis, size }) => termResponses(basis, size).length);
  const fits = ({ lags }: SparseTerm): boolean =>
    lags.length === sides.length && lags.every((factors, side) => largest(factors) < limits[side]);
  if (terms && (sides.length === 0 || !terms.every(fits))) refuseSaved('A saved lag does not fit the size');
  const weighed = (atoms: number[][], gains: number[]): number[] =>
    atoms.length === 0 ? target.map(() => 0) : apply(transpose(atoms), gains);
  return {
    sparse:
      terms &&
      weighed(
        productResponses(
          sides,
          terms.map(({ lags }) => lags),
        ),
        terms.map(({ gain }) => gain),
      ),
    polynomial:
      polynomial &&
      weighed(polynomialResponses(polynomial, eigenvalues, polynomial.gains.length - 1), polynomial.gains),
    transform: target,
    direct: target,
  };
}

/** Over the frequencies whose weight is not zero, unweighted. */
function errorsOf(gains: number[], { target, weights }: Goal): { rmsError: number; peakError: number } {
  const errors = gains.flatMap((gain, k) => (weights[k] > 0 ? [snapped(Math.abs(gain - target[k]))] : []));
  return { rmsError: Math.sqrt(dot(errors, errors) / errors.length), peakError: largest(errors) };
}

export const family = defineFamily({
  options: filterOptions,
  check: checkFilter,
  defaults: (request) => ({ maxTerms: defaultTerms(request) }),
  readers: {
    graph: graphReader('graph'),
    response: (text, reading, { size, graph }) => readResponse(text, reading, graph ? undefined : size),
    responseWeights: (path, reading, { size, graph }) =>
      readPerFrequency(path, reading, 0, graph ? undefined : size),
  },
  formerDefaults: { algorithm: 'sparse' },
  coefficients: savedPlan.extend({
    algorithm: z.enum(FORMS).optional(),
    terms: z.array(savedTerm).optional(),
    polynomial: z
      .strictObject({
        recurrence: z.enum(RECURRENCES),
        centre: z.number(),
        scale: z.number(),
        gains: z.array(z.number()).min(1),
      })
      .optional(),
    adders: z.partialRecord(z.enum(FORMS), z.int()),
  }),
  async search(request, progress) {
    const { terms, ...found } = await searchFilter(goalOf(request), request, progress);
    return { ...found, ...(terms && { terms: terms.map(savedForm) }) };
  },
  build(request, { algorithm = request.algorithm ?? 'sparse', terms: operators, ...saved }) {
    const goal = goalOf(request);
    const { domain, target } = goal;
    const found = { ...saved, algorithm, terms: operators?.map(termOf) };
    const responses = responsesOf(goal, found);
    const responseOf = (form: Form): number[] =>
      responses[form] ?? refuseSaved(`The ${form} filter is not saved`);
    const comparison: Comparison = {};
    for (const form of FORMS) {
      const adders = found.adders[form];
      if (adders !== undefined) comparison[form] = { adders, ...errorsOf(responseOf(form), goal) };
    }
    const response = responseOf(algorithm);
    const details = {
      algorithm,
      wantedResponse: target,
      response,
      eigenvalues: domain.eigenvalues.map(snapped),
      ...(operators && { operators }),
      ...(found.polynomial && { polynomial: found.polynomial }),
      comparison,
      ...nodeNames(request.graph),
    };
    const sizes = domain.sides.map(({ size }) => size).join('x');
    const name = request.graph ? `filter_graph_${target.length}` : `filter_${request.basis}_${sizes}`;
    const description = describeFilter(request, domain, found, comparison);
    const ideal = filterMatrix(domain.basis, response);
    return realDesign({ name, description, ideal, plan: found.plan, details }, request);
  },
  list: () => [
    {
      transform: 'filter',
      variant: '--response FILE',
      sizes: `2 to ${MAX_LANES}, or WxH`,
      note: FORMS.join(', '),
    },
    {
      transform: 'filter',
      variant: '--graph FILE --response FILE',
      sizes: `up to ${MAX_LANES} nodes`,
      note: FORMS.slice(1).join(', '),
    },
  ],
});
