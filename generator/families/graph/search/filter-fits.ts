import { exponentOf } from '../../../math/dyadic.js';
import { distinct, distinctBy, type Matrix, minBy, range, sum } from '../../../math/matrix.js';
import type { Plan } from '../../../plan/plan.js';
import type { Domain } from '../plans/filter-domain.js';
import {
  type Lags,
  operatorPasses,
  overBlock,
  productResponses,
  type Side,
  sparseFilterPlan,
  type SparseTerm,
  termResponses,
} from '../plans/filter.js';
import {
  type Polynomial,
  type PolynomialBasis,
  polynomialPlan,
  polynomialResponses,
  shiftOperator,
} from '../plans/polynomial.js';
import { gainDigits, shortGains } from './short-gains.js';
import { bestFit, type Fit, fitError, fitted, leastSquaresFit, type Term } from './sparse-fit.js';

// The fits of a response that are worth building: by products of sparse operators, or by a polynomial of the Laplacian.

export interface Goal {
  domain: Domain;
  target: number[];
  weights: number[];
  fit: Fit;
  maxTerms: number;
  degree?: number;
  /** With it, the fewest adders within this error. Without it, the least error. */
  responseError?: number;
}

/** What spec.json saves of a fit. */
export type Shape = { terms: SparseTerm[] } | { polynomial: Polynomial };

export interface Fitted {
  shape: Shape;
  plan: Plan;
  response: number[];
  /** By the goal's measure. */
  error: number;
}

/** Responses that a filter can add up, and how it is then built. */
interface Dictionary {
  atoms: Matrix;
  /** Each atom is made from those before it, so only the first so many are of use. */
  isOrdered: boolean;
  shapeOf(terms: Term[]): Shape;
  /** Roughly, for each sample, before the gains. */
  addersOf(terms: Term[]): number;
}

/** The products that one search chooses from. */
const MOST_PRODUCTS = 1200;
/** Tried by `--response-error` where no degree is given. */
const USUAL_DEGREE = 2;
/** Above it, a polynomial needs Chebyshev's recurrence on a range that fits the spectrum. */
const LOW_DEGREE = 6;
const FITTING_BITS = 5;
/** More terms than the fewest that will do leave room for shorter gains. */
const SPARE_TERMS = 2;
/** A polynomial has many bases, which differ little. */
const POLYNOMIAL_FINALISTS = 3;

/** Every sorted list of at most `degree` of the lags, the short ones first. */
function monomials(lags: number[], degree: number): number[][] {
  const lists: number[][] = [[]];
  for (const list of lists) {
    const later = list.length < degree ? lags.filter((lag) => lag >= (list.at(-1) ?? 0)) : [];
    lists.push(...later.map((lag) => [...list, lag]));
  }
  return lists;
}

function productsOf(lagsBySide: number[][], degree: number): Lags[] {
  const bySide = lagsBySide.map((lags) => monomials(distinct(lags), degree).map((list): Lags => [list]));
  return overBlock(bySide, (across, down) => [...across, ...down]);
}

function productDictionary(sides: Side[], products: Lags[]): Dictionary {
  const termsOf = (terms: Term[]): SparseTerm[] =>
    terms.map(({ atom, gain }) => ({ lags: products[atom], gain }));
  return {
    atoms: productResponses(sides, products),
    isOrdered: false,
    shapeOf: (terms) => ({ terms: termsOf(terms) }),
    addersOf: (terms) => operatorPasses(termsOf(terms)),
  };
}

/** Every operator alone; and then also products of those that fit best, and of the shortest. */
function sparseDictionaries({ domain: { sides }, target, weights, ...goal }: Goal): Dictionary[] {
  const allLags = sides.map(({ basis, size }) => range(termResponses(basis, size).length).slice(1));
  const singles = productsOf(allLags, 1);
  const plain = productDictionary(sides, singles);
  const degree = goal.degree ?? (goal.responseError === undefined ? 1 : USUAL_DEGREE);
  if (degree === 1) return [plain];
  const useful = leastSquaresFit({ atoms: plain.atoms, target, weights, terms: goal.maxTerms })
    .sort((a, b) => Math.abs(b.gain) - Math.abs(a.gain))
    .map(({ atom }) => singles[atom]);
  const ranked = allLags.map((lags, side) => [
    ...new Set([...useful.flatMap((term) => term[side]), ...lags]),
  ]);
  let products: Lags[] = [];
  for (const count of range(Math.max(...ranked.map(({ length }) => length)))) {
    const more = productsOf(
      ranked.map((lags) => lags.slice(0, count + 1)),
      degree,
    );
    if (more.length > MOST_PRODUCTS) break;
    products = more;
  }
  const simplestFirst = products.sort((a, b) => a.flat().length - b.flat().length);
  return [
    plain,
    productDictionary(
      sides,
      distinctBy([...singles, ...simplestFirst], (lags) => JSON.stringify(lags)),
    ),
  ];
}

/** Operators S whose spectrum is about −2 to 2: cheap ones, and one that fits closely. */
function polynomialBases({ eigenvalues, laplacian }: Domain, degree: number): PolynomialBasis[] {
  const [low, high] = [Math.min(...eigenvalues), Math.max(...eigenvalues)];
  const span = high - low || 1;
  const power = 2 ** Math.round(Math.log2(4 / span));
  const middle = (step: number): number => Math.round((low + high) / 2 / step) * step;
  const diagonal = laplacian.map((row, node) => row[node]);
  // A node whose degree is the centre needs no term of its own.
  const commonest = minBy(diagonal, (own) => -diagonal.filter((other) => other === own).length);
  const cheap = distinct([commonest, middle(1 / power / 2)]).flatMap((centre): PolynomialBasis[] => [
    { recurrence: 'powers', centre, scale: power },
    { recurrence: 'chebyshev', centre, scale: power },
  ]);
  const step = 2 ** (exponentOf(4 / span) - FITTING_BITS);
  const scale = Math.floor(4 / span / step) * step;
  const close: PolynomialBasis = {
    recurrence: 'chebyshev',
    centre: middle(2 ** -FITTING_BITS / power),
    scale,
  };
  return degree <= LOW_DEGREE ? cheap : [...cheap, close];
}

function polynomialDictionaries({ domain, maxTerms, degree: most = Infinity }: Goal): Dictionary[] {
  const { eigenvalues, laplacian } = domain;
  const levels = new Set(eigenvalues.map((eigenvalue) => eigenvalue.toPrecision(10))).size;
  const degree = Math.min(most, maxTerms - 1, levels - 1);
  return polynomialBases(domain, degree).map((basis) => {
    const digits = sum(shiftOperator(basis, laplacian).map((row) => gainDigits(row.map(Math.fround))));
    const hop = digits / laplacian.length - Number(basis.recurrence === 'powers');
    const degreeOf = (terms: Term[]): number => terms.at(-1)?.atom ?? 0;
    return {
      atoms: polynomialResponses(basis, eigenvalues, degree),
      isOrdered: true,
      shapeOf: (terms) => ({
        polynomial: {
          ...basis,
          gains: range(degreeOf(terms) + 1).map((k) => terms.find(({ atom }) => atom === k)?.gain ?? 0),
        },
      }),
      addersOf: (terms) => hop * degreeOf(terms),
    };
  });
}

interface Trial {
  dictionary: Dictionary;
  terms: Term[];
  error: number;
}

/** The best fit by all the terms allowed; or, for `responseError`, short gains for each count of terms worth trying. */
async function trialsOf(dictionary: Dictionary, goal: Goal): Promise<Trial[]> {
  const { target, weights, fit, responseError } = goal;
  const { atoms, isOrdered } = dictionary;
  const most = Math.min(goal.maxTerms, atoms.length);
  const problem = { atoms, target, weights, terms: most };
  const fitBy = (count: number, by: Fit): Promise<Term[]> =>
    bestFit({ ...problem, terms: count }, by, isOrdered ? range(count) : undefined);
  const trialOf = (terms: Term[]): Trial => ({ dictionary, terms, error: fitError(problem, fit, terms) });
  const trials: Trial[] = [];
  for (let count = 1; responseError !== undefined && count <= most && trials.length <= SPARE_TERMS; count++) {
    // No peak is below the least RMS error, which is far quicker to find.
    const quick = await fitBy(count, 'least-squares');
    if (fitError(problem, 'least-squares', quick) > responseError) continue;
    const short = shortGains(
      problem,
      fit,
      fit === 'minimax' ? await fitBy(count, fit) : quick,
      responseError,
    );
    if (short) trials.push(trialOf(short));
  }
  return trials.length > 0 ? trials : [trialOf(await fitBy(most, fit))];
}

/** Errors this close differ only by how well the numbers were conditioned. */
export const isAsGood = (error: number, other: number): boolean => error <= other * (1 + 1e-6) + 1e-12;

/** The likeliest to be smallest of those within `responseError`; where there is none, those with the least error. */
export async function fitsOf(form: 'sparse' | 'polynomial', goal: Goal): Promise<Fitted[]> {
  const { domain, responseError = -1 } = goal;
  const trials: Trial[] = [];
  for (const dictionary of form === 'sparse' ? sparseDictionaries(goal) : polynomialDictionaries(goal))
    trials.push(...(await trialsOf(dictionary, goal)));
  const least = Math.min(...trials.map(({ error }) => error));
  const roughAdders = ({ dictionary, terms }: Trial): number =>
    dictionary.addersOf(terms) + gainDigits(terms.map(({ gain }) => Math.fround(gain)));
  const good = trials
    .filter(({ error }) => (least <= responseError ? error <= responseError : isAsGood(error, least)))
    .sort((a, b) => roughAdders(a) - roughAdders(b) || a.error - b.error);
  const fits = good.map(({ dictionary, terms, error }) => ({
    shape: dictionary.shapeOf(terms),
    response: fitted(dictionary.atoms, terms),
    error,
  }));
  return distinctBy(fits, ({ shape }) => JSON.stringify(shape))
    .slice(0, form === 'polynomial' ? POLYNOMIAL_FINALISTS : undefined)
    .map(({ shape, ...fit }) => ({
      ...fit,
      shape,
      plan:
        'terms' in shape
          ? sparseFilterPlan(domain.sides, shape.terms)
          : polynomialPlan(shape.polynomial, domain.laplacian),
    }));
}
