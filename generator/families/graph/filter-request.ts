import { z } from 'zod';
import { Refusal } from '../../errors.js';
import { repeats } from '../../math/eigen.js';
import { dot } from '../../math/matrix.js';
import { SINUSOIDS } from '../../math/sinusoids.js';
import { shown } from '../../messages.js';
import { MAX_LANES, maxError, size, SIZE_OR_BLOCK, wordOptions } from '../options.js';
import { builtInResponse, MAX_GAIN, RESPONSE_FORMS } from './filter-response.js';
import {
  checkLanes,
  chosenLaplacian,
  maxTerms,
  normalised,
  optionalGraphOptions,
  rectangleOf,
} from './graph-option.js';
import { blockDomain, type Domain, graphDomain } from './plans/filter-domain.js';
import type { Goal } from './search/filter-fits.js';
import { FORMS } from './search/filter-forms.js';
import { FITS } from './search/sparse-fit.js';

// The options of `filter`, and the response that they ask for.

const MOST_DEGREE = 31;
/** Of a product of sparse operators. */
const MOST_FACTORS = 8;
const DEFAULT_TERMS = 4;
/** Lags 0 to 2 along each side. */
const TERMS_OF_A_BLOCK = 9;
const TERMS_FOR_AN_ERROR = 12;

const basis = z.enum(SINUSOIDS).exclude(['dht']);

export const filterOptions = z.strictObject({
  transform: z.enum(['filter']),
  basis: basis
    .default('dct2')
    .describe('The transform that the response is in: dct1 to dct8 or dst1 to dst8'),
  verticalBasis: basis
    .optional()
    .describe("With --size WxH, the columns' transform: dct1 to dct8 or dst1 to dst8 (default: --basis)"),
  size: z
    .union([size.min(2).max(MAX_LANES), z.string()])
    .optional()
    .describe(SIZE_OR_BLOCK),
  ...optionalGraphOptions,
  normalised,
  response: z
    .union([z.string(), z.array(z.number().min(-MAX_GAIN).max(MAX_GAIN))])
    .describe(`A file with the wanted gain of each coefficient; or ${RESPONSE_FORMS}`),
  responseWeights: z
    .array(z.number().min(0).max(MAX_GAIN))
    .optional()
    .describe("A file with the weight of each coefficient's error; 0 leaves that gain free"),
  fit: z.enum(FITS).default('least-squares').describe('What the filter minimises: least-squares or minimax'),
  responseError: z
    .number()
    .min(1e-9)
    .optional()
    .describe('The smallest core whose response is this close: RMS, or peak with --fit minimax'),
  maxTerms,
  degree: z
    .int()
    .min(1)
    .max(MOST_DEGREE)
    .optional()
    .describe('At most this many operators multiplied in one term; the degree of a polynomial'),
  algorithm: z
    .enum(FORMS)
    .optional()
    .describe(
      'sparse (operators on the samples), polynomial (of the Laplacian), transform (transform, scale and inverse) or direct (one full matrix); default: the least hardware',
    ),
  // It has no --inverse, so no wider inputs.
  ...wordOptions,
  maxError,
});
export type FilterOptions = z.output<typeof filterOptions>;

const isPolynomial = ({ graph, algorithm }: FilterOptions): boolean => !!graph || algorithm === 'polynomial';

export function defaultTerms(request: FilterOptions): number {
  if (isPolynomial(request) && request.degree) return request.degree + 1;
  if (request.responseError !== undefined) return TERMS_FOR_AN_ERROR;
  return typeof request.size === 'string' && !isPolynomial(request) ? TERMS_OF_A_BLOCK : DEFAULT_TERMS;
}

export function checkFilter(request: FilterOptions): void {
  const { graph, degree = 1, maxTerms: terms = Infinity } = request;
  if (graph && (request.basis !== 'dct2' || request.verticalBasis))
    throw new Refusal('--graph has a basis of its own. Leave out --basis and --vertical-basis.');
  if (graph && request.algorithm === 'sparse')
    throw new Refusal(
      "--algorithm sparse needs a DCT's or a DST's operators. With --graph, use --algorithm polynomial.",
    );
  if (!graph && request.normalised) throw new Refusal('--normalised needs a --graph. Leave it out.');
  if (!isPolynomial(request) && degree > MOST_FACTORS) {
    throw new Refusal(
      `--degree ${degree} is too high for products of sparse operators. Use 1 to ${MOST_FACTORS}, or --algorithm polynomial.`,
    );
  }
  if (isPolynomial(request) && request.degree && degree >= terms)
    throw new Refusal(
      `A polynomial of --degree ${degree} has ${degree + 1} terms. Leave out --max-terms ${terms}.`,
    );
}

/** The samples along each side. */
function sizesOf({ size: given, response }: FilterOptions): number[] {
  if (typeof given === 'string') {
    const sides = rectangleOf(given, false) ?? [0, 0];
    if (Math.min(...sides) >= 2 && sides[0] * sides[1] <= MAX_LANES) return sides;
    throw new Refusal(
      `--size ${shown(given)} is no size of a filter. Use 2 to ${MAX_LANES}, or WxH with sides from 2 and at most ${MAX_LANES} samples, such as 8x8.`,
    );
  }
  const lanes = given ?? (typeof response === 'string' ? undefined : response.length);
  if (lanes === undefined)
    throw new Refusal(`--response ${String(response)} needs --size, such as --size 16, or --graph.`);
  if (lanes < 2 || lanes > MAX_LANES)
    throw new Refusal(`--response has ${lanes} gains. Give 2 to ${MAX_LANES}, one for each coefficient.`);
  return [lanes];
}

function domainOf(request: FilterOptions): Domain {
  if (request.graph) {
    checkLanes(request.graph, request.size);
    return graphDomain(chosenLaplacian(request.graph, request.normalised));
  }
  const sizes = sizesOf(request);
  if (sizes.length === 1 && request.verticalBasis)
    throw new Refusal('--vertical-basis needs a block, such as --size 8x8. Leave it out for a line.');
  const bases = [request.basis, request.verticalBasis ?? request.basis];
  return blockDomain(sizes.map((length, side) => ({ basis: bases[side], size: length })));
}

/** The eigenvectors of a repeated eigenvalue are a matter of choice, so a graph's filter must treat them alike. */
function checkRepeats(eigenvalues: number[], target: number[]): void {
  for (const [first, ...others] of repeats(eigenvalues)) {
    const other = others.find((k) => target[k] !== target[first]);
    if (other === undefined) continue;
    throw new Refusal(
      `--response gives values ${first + 1} and ${other + 1} the gains ${target[first]} and ${target[other]}, but both belong to ` +
        `the eigenvalue ${eigenvalues[first].toPrecision(6)}. Give a repeated eigenvalue one gain.`,
    );
  }
}

export function goalOf(request: FilterOptions & { maxTerms: number }): Goal {
  const { response, responseWeights, fit, degree, responseError } = request;
  const domain = domainOf(request);
  const lanes = domain.eigenvalues.length;
  const target = typeof response === 'string' ? builtInResponse(response, domain) : response;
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
  if (request.graph) checkRepeats(domain.eigenvalues, target);
  return { domain, target, weights, fit, maxTerms: request.maxTerms, degree, responseError };
}
