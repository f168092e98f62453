import { sinusoidTitle } from '../../math/sinusoids.js';
import { counted, idleNote } from '../../messages.js';
import type { Description } from '../../plan/design.js';
import { defaultTerms, type FilterOptions } from './filter-request.js';
import { idleFormatNote } from './graph-option.js';
import type { Domain } from './plans/filter-domain.js';
import type { Lags } from './plans/filter.js';
import type { FilterFound, Form } from './search/filter-forms.js';

export type Comparison = Partial<Record<Form, { adders: number; rmsError: number; peakError: number }>>;

/** The errors of the form that a manifest names. An exact one may be left out of its comparison. */
export function reachedErrors({ comparison, algorithm }: Record<string, unknown>): {
  rmsError: number;
  peakError: number;
} {
  const { rmsError = 0, peakError = 0 } = (comparison as Comparison)[algorithm as Form] ?? {};
  return { rmsError, peakError };
}

type Request = FilterOptions & { maxTerms: number };

/** "2" on a line, "1*2" for a product, and "(1*2, 0)" for a block. */
function lagsText(lags: Lags): string {
  const sides = lags.map((factors) => factors.join('*') || '0');
  return sides.length === 1 ? sides[0] : `(${sides.join(', ')})`;
}

function formNotes({ terms = [], polynomial }: FilterFound, comparison: Comparison): string[] {
  const names: Record<Form, string> = {
    sparse: `Sparse operators at lags ${terms.map(({ lags }) => lagsText(lags)).join(', ')}`,
    polynomial: `A polynomial of degree ${(polynomial?.gains.length ?? 1) - 1} in the Laplacian`,
    transform: 'Transform, scale and inverse',
    direct: 'The whole filter as a matrix',
  };
  return Object.entries(comparison).map(([form, { adders, rmsError, peakError }]) => {
    const off = `off by ${rmsError.toPrecision(3)} RMS and ${peakError.toPrecision(3)} at most`;
    return `${names[form as Form]}: about ${adders} adders; the response is ${peakError === 0 ? 'exact' : off}.`;
  });
}

function choiceNotes({ algorithm: asked, responseError, maxTerms }: Request, found: FilterFound): string[] {
  const { algorithm, terms, polynomial } = found;
  const choice = `This core is --algorithm ${algorithm}`;
  if (asked) return [];
  if (algorithm === 'sparse' || algorithm === 'polynomial') {
    if (responseError !== undefined) return [`${choice}, the smallest here that is within --response-error.`];
    const displaces = algorithm === 'polynomial' && terms;
    return displaces ? [`${choice}, which is smaller than the sparse form and as accurate.`] : [];
  }
  const fitted = terms ? 'sparse' : polynomial && 'polynomial';
  const other = fitted
    ? `--algorithm ${fitted} gives the fitted one.`
    : `No fit was found in ${counted(maxTerms, 'term')}.`;
  return [`${choice}, which is the smallest here and has the exact response. ${other}`];
}

function idleNotes(request: Request, { algorithm, terms = [] }: FilterFound): string[] {
  // By default the fits compete, so their options count even where they lose.
  const isExactAsked = request.algorithm === 'transform' || request.algorithm === 'direct';
  const usualTerms = defaultTerms(request);
  const fitOptions = {
    '--fit': request.fit === 'minimax',
    '--max-terms': request.maxTerms !== usualTerms,
    '--degree': request.degree !== undefined,
    '--response-error': request.responseError !== undefined,
    '--response-weights': !!request.responseWeights,
  };
  const fitsOnly = `it shapes only the fitted forms, and this core is --algorithm ${algorithm}`;
  const isBestFit = algorithm === 'sparse' && request.responseError === undefined;
  return [
    ...Object.entries(fitOptions).flatMap(([flag, given]) => idleNote(isExactAsked && given, flag, fitsOnly)),
    ...idleNote(
      isBestFit && terms.length <= usualTerms && request.maxTerms > usualTerms,
      `--max-terms ${request.maxTerms}`,
      `the best fit has ${counted(terms.length, 'operator')}`,
    ),
    ...idleNote(
      isBestFit &&
        (request.degree ?? 1) > 1 &&
        terms.every(({ lags }) => lags.every(({ length }) => length < 2)),
      `--degree ${request.degree}`,
      'no product fits better than single operators',
    ),
    ...idleFormatNote(request),
  ];
}

function domainWords(
  { sides, eigenvalues }: Domain,
  request: Request,
): Record<'title' | 'transform' | 'order', string> {
  const [across, down] = sides.map(({ basis }) => sinusoidTitle(basis));
  if (sides.length === 0) {
    return {
      title: `Graph filter on ${counted(eigenvalues.length, 'node')}`,
      transform: `the graph Fourier transform of the ${request.normalised ? 'normalised ' : ''}Laplacian, by ascending eigenvalue,`,
      order: 'Lane n is node n, in and out.',
    };
  }
  if (sides.length === 1) {
    return {
      title: `${across} filter of size ${sides[0].size}`,
      transform: `the orthonormal ${across}`,
      order: 'Samples in, samples out, in natural order.',
    };
  }
  return {
    title: `${across === down ? across : `${across} by ${down}`} filter of a ${sides[0].size}x${sides[1].size} block`,
    transform: `the orthonormal ${across} of each row and ${down} of each column`,
    order: `Lane ${sides[0].size}y + x is the sample in row y and column x, in and out, and h is row by row too.`,
  };
}

export function describeFilter(
  request: Request,
  domain: Domain,
  found: FilterFound,
  comparison: Comparison,
): Omit<Description, 'rounding'> {
  const { title, transform, order } = domainWords(domain, request);
  return {
    title,
    formula: `y = T' diag(h) T x / 2^${request.shift}, where T is ${transform} and h is "response" in manifest.json. matrix.csv holds the product.`,
    scale: 'That of h.',
    order: `${order} Each beat is a block of its own.`,
    notes: [...formNotes(found, comparison), ...choiceNotes(request, found), ...idleNotes(request, found)],
  };
}
