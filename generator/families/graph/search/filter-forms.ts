import { DEFAULT_EFFORT, estimateCost } from '../../../adders/estimate.js';
import { type Progress, Refusal } from '../../../errors.js';
import { largestMagnitude } from '../../../math/eigen.js';
import { columnOf, maxDifference, type Matrix, range, tabulate } from '../../../math/matrix.js';
import { sinusoidMatrix } from '../../../math/sinusoids.js';
import { matrixPlan } from '../../../plan/builder.js';
import { operationCount } from '../../../plan/operation-count.js';
import type { IntegerPlan, Plan } from '../../../plan/plan.js';
import { separablePlan } from '../../../plan/separable.js';
import { transposePlan } from '../../../plan/transpose.js';
import { cheapestPlan, type Entry, smallest } from '../../../quantise/cheapest.js';
import type { QuantiseOptions } from '../../../quantise/quantise.js';
import { denseCandidates } from '../../dense.js';
import { FEW_LANES, filterMatrix, forwardPlans, spectralFilterPlan } from '../plans/filter-domain.js';
import type { SparseTerm } from '../plans/filter.js';
import type { Polynomial } from '../plans/polynomial.js';
import { fitsOf, type Fitted, type Goal, isAsGood, type Shape } from './filter-fits.js';

// The smallest core of each form of a filter, and the choice among them.

const FITTED_FORMS = ['sparse', 'polynomial'] as const;
export const FORMS = [...FITTED_FORMS, 'transform', 'direct'] as const;
export type Form = (typeof FORMS)[number];

/** A graph's transform with more multiplications than this is far behind, and slow to try. */
const MOST_MULTIPLICATIONS = 2048;

/** On more lanes of a block or a graph, so is a fit's own matrix. */
const MOST_BANDED = 64;

interface Request extends QuantiseOptions {
  algorithm?: Form;
}

interface Built extends Entry {
  algorithm: Form;
  /** By the goal's measure. */
  error: number;
  shape?: Shape;
}

export interface FilterFound {
  plan: IntegerPlan;
  algorithm: Form;
  terms?: SparseTerm[];
  polynomial?: Polynomial;
  /** Of each form that was built, but a large `direct` one, which is slow to count. */
  adders: Partial<Record<Form, number>>;
}

/** The filter of the rows and then that of the columns, if the response is their product. */
function rowsThenColumns({ domain: { sides }, target }: Goal): Plan[] {
  if (sides.length !== 2) return [];
  const [width, height] = sides.map(({ size }) => size);
  const gains: Matrix = tabulate(height, width, (v, u) => target[v * width + u]);
  const peak = largestMagnitude(gains);
  const at = target.findIndex((gain) => Math.abs(gain) === peak);
  const factors = [
    gains[Math.floor(at / width)],
    columnOf(gains, at % width).map((gain) => gain / target[at]),
  ];
  const product = tabulate(height, width, (v, u) => factors[0][u] * factors[1][v]);
  if (maxDifference(product, gains) > 1e-14 * peak) return [];
  const lines = range(2).map((side) =>
    filterMatrix(sinusoidMatrix(sides[side].basis, sides[side].size), factors[side]),
  );
  return [separablePlan(lines.map((matrix) => matrixPlan('product', matrix)))];
}

function exactPlans(form: 'transform' | 'direct', goal: Goal, isAsked: boolean): Plan[] {
  const { domain, target } = goal;
  if (form === 'transform') {
    return forwardPlans(domain)
      .filter(
        (plan) =>
          isAsked || domain.sides.length > 0 || operationCount(plan).multiplications <= MOST_MULTIPLICATIONS,
      )
      .map((plan) => spectralFilterPlan(plan, target));
  }
  const whole = filterMatrix(domain.basis, target);
  const separable = rowsThenColumns(goal);
  const isNeeded = denseCandidates(whole).length > 0 || (isAsked && separable.length === 0);
  return [...separable, ...(isNeeded ? [matrixPlan('product', whole)] : [])];
}

/** Beside a sparse fit, the polynomial of the lowest degree that is as accurate, if one is. */
async function rivalPolynomials(goal: Goal, error: number): Promise<Fitted[]> {
  for (let maxTerms = 1; maxTerms <= goal.maxTerms; maxTerms++) {
    const fits = await fitsOf('polynomial', { ...goal, maxTerms });
    if (isAsGood(fits[0].error, error)) return fits;
  }
  return [];
}

function refuseMiss(form: Form, { responseError, maxTerms }: Goal, least: number): never {
  throw new Refusal(
    `--algorithm ${form} cannot reach --response-error ${responseError} in ${maxTerms} terms: its least error is ${least.toPrecision(3)}. ` +
      'Raise --response-error, --max-terms or --degree, or leave out --algorithm.',
  );
}

export async function searchFilter(goal: Goal, request: Request, progress: Progress): Promise<FilterFound> {
  const { domain, target, responseError = Infinity } = goal;
  const asked = request.algorithm;
  const built = (algorithm: Form, plans: Plan[], gains: number[]): Entry & { algorithm: Form } => {
    const candidates = plans.map((plan) => ({ name: `the ${algorithm} filter`, plan }));
    return { algorithm, ...cheapestPlan(candidates, filterMatrix(domain.basis, gains), request) };
  };
  const builtFit = (form: Form, { plan, response, shape, error }: Fitted): Built => {
    const triesMatrix = domain.sides.length === 1 || target.length <= MOST_BANDED;
    const banded = triesMatrix
      ? denseCandidates(filterMatrix(domain.basis, response)).map((dense) => dense.plan)
      : [];
    // The filter is symmetric, so its plan may also run backwards: Horner's rule, with the gains first.
    return { ...built(form, [plan, transposePlan(plan), ...banded], response), shape, error };
  };

  const forms: Built[] = [];
  const refusals = new Map<Form, Refusal>();
  /** A form that cannot be quantised drops out. */
  const add = (form: Form, attempts: (() => Built)[]): void => {
    if (attempts.length > 0 && target.length > MOST_BANDED)
      progress(`Choosing the precision of the ${form} filter`);
    const entries = attempts.flatMap((attempt) => {
      try {
        return [attempt()];
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        refusals.set(form, error);
        return [];
      }
    });
    if (entries.length > 0) forms.push(smallest(entries, request));
  };
  for (const form of domain.sides.length > 0 ? FITTED_FORMS : FITTED_FORMS.slice(1)) {
    const isRival = forms.length > 0 && form !== asked && goal.responseError === undefined;
    const fits = await (isRival ? rivalPolynomials(goal, forms[0].error) : fitsOf(form, goal));
    if (fits.length === 0) continue;
    const isClose = fits[0].error <= responseError;
    if (!isClose && form === asked) refuseMiss(form, goal, fits[0].error);
    // A form that is only compared gets one try.
    const tried = !isClose ? [] : asked && asked !== form ? fits.slice(0, 1) : fits;
    add(
      form,
      tried.map((fit) => () => builtFit(form, fit)),
    );
  }
  for (const form of ['transform', 'direct'] as const) {
    if (form === 'direct' && asked && asked !== form) continue;
    const plans = exactPlans(
      form,
      goal,
      form === asked || (form === 'direct' && !asked && forms.length === 0),
    );
    add(form, plans.length > 0 ? [() => ({ ...built(form, plans, target), error: 0 })] : []);
  }
  if (!forms.some(({ algorithm }) => algorithm === (asked ?? algorithm)))
    throw refusals.get(asked ?? 'direct');

  const { algorithm, plan } = forms.find((form) => form.algorithm === asked) ?? smallest(forms, request);
  if (target.length > FEW_LANES) progress('Counting the adders of each form');
  const adders = forms
    .filter((form) => form.algorithm !== 'direct' || target.length <= FEW_LANES)
    .map((form) => [form.algorithm, estimateCost(form.plan, request.inputWidth, DEFAULT_EFFORT).adders]);
  const shapes = forms.reduce((all, { shape }) => ({ ...all, ...shape }), {});
  return { plan, algorithm, ...shapes, adders: Object.fromEntries(adders) as FilterFound['adders'] };
}
