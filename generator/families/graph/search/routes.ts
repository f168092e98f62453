import { DEFAULT_EFFORT, estimateCost } from '../../../adders/estimate.js';
import { knownCandidates, partsFor } from '../../../algorithms/candidates.js';
import { fastPlan } from '../../../algorithms/index.js';
import { type Progress, unlessRefused } from '../../../errors.js';
import { distinctBy, type Matrix, multiply, peakGain, subtract, transpose } from '../../../math/matrix.js';
import { sinusoidMatrix } from '../../../math/sinusoids.js';
import { matrixPlan } from '../../../plan/builder.js';
import { mapOf } from '../../../plan/flow.js';
import type { IntegerPlan, Plan } from '../../../plan/plan.js';
import { foldScales } from '../../../plan/scales/fold.js';
import { transposePlan } from '../../../plan/transpose.js';
import { cheapestPlan } from '../../../quantise/cheapest.js';
import type { Accuracy } from '../../real-core.js';
import { type Route, routedPlan } from '../plans/branches.js';
import { type DctPlus, prunedCauchy } from '../plans/dct-plus.js';
import { nfstPlan } from '../plans/nfst.js';

// The route of each transform of a DCT+ core: from the shared DCT-II, or apart from it.

export const DCT_PLUS_ALGORITHMS = ['cauchy', 'nfst', 'direct'] as const;
type Algorithm = (typeof DCT_PLUS_ALGORITHMS)[number];

const MAX_REACH = 9;
/** Of the error that rounding the outputs leaves, the share that interpolation may take. */
const INTERPOLATION_SHARE = 1 / 4;

export interface Transforms {
  lanes: number;
  names: string[];
  exact: DctPlus[];
  /** Forward, and pruned by --keep. */
  matrices: Matrix[];
  modes?: string[];
}

interface Request extends Accuracy {
  inverse: boolean;
  keep?: number;
  algorithm?: Algorithm;
}

interface Layout {
  name: string;
  plan: Plan;
  routes: Route[];
}

export function idealOf({ matrices, modes }: Transforms, inverted: boolean): Matrix | Matrix[] {
  const oriented = inverted ? matrices.map(transpose) : matrices;
  return modes ? oriented : oriented.flat();
}

/** The largest output of left − right over all inputs, in LSBs. */
export function worstDistance(left: Matrix, right: Matrix, { inputWidth, shift, inverse }: Request): number {
  const gaps = subtract(left, right);
  return peakGain(inverse ? transpose(gaps) : gaps) * 2 ** (inputWidth - 1 - shift);
}

/** The fewest interpolation taps that leave most of --max-error to the quantiser. */
function interpolatedStage(transform: DctPlus, request: Request): Plan {
  const lanes = transform.values.length;
  const dct = sinusoidMatrix('dct2', lanes);
  const sines = new Map([lanes - 1, 2 * lanes - 1].map((length) => [length, fastPlan('dst1', length)]));
  for (let reach = 1; ; reach++) {
    const plan = nfstPlan(transform, reach, (length) => sines.get(length) as Plan);
    const distance = worstDistance(multiply(mapOf(plan), dct), transform.vectors, request);
    if (reach === MAX_REACH || distance <= INTERPOLATION_SHARE * (request.maxError - 0.5)) return plan;
  }
}

const oriented = (plan: Plan, { inverse }: Request): Plan => (inverse ? transposePlan(plan) : plan);

function routeBy(name: Algorithm, transform: DctPlus, matrix: Matrix, request: Request): Route {
  const forward =
    name === 'direct'
      ? matrixPlan('product', matrix)
      : name === 'nfst' && transform.updates.length > 0
        ? interpolatedStage(transform, request)
        : matrixPlan('cauchy', prunedCauchy(transform, request.keep));
  return { name, plan: oriented(forward, request), shares: name !== 'direct' };
}

/** Below this size the NFST is at least half as large again as the full matrix. */
const NFST_FROM = 32;

function algorithmsFor({ lanes, exact }: Transforms, { algorithm, keep }: Request): Algorithm[] {
  if (algorithm) return [algorithm];
  const hasNfst =
    lanes >= NFST_FROM && keep === undefined && exact.some(({ updates }) => updates.length === 1);
  return hasNfst ? ['nfst', 'direct', 'cauchy'] : ['direct', 'cauchy'];
}

export function searchRoutes(
  transforms: Transforms,
  request: Request,
  progress: Progress,
): { plan: IntegerPlan; algorithms: string[] } {
  const { lanes, exact, matrices, modes } = transforms;
  const usualDct = oriented(fastPlan('dct2', lanes), request);
  const layoutOf = (routes: Route[], dct = usualDct): Layout => {
    const plan = routedPlan(dct, routes, request.inverse, routes.length > 1 ? modes : undefined);
    // Fast plans have their scales folded already.
    const isFolded = plan.modes || routes.every(({ shares }) => !shares);
    return { name: 'the DCT+', routes, plan: isFolded ? plan : foldScales(plan) };
  };
  // The NFST takes only one change to the path.
  const uniform = algorithmsFor(transforms, request).map((name) =>
    exact.map((transform, index) =>
      routeBy(
        name === 'nfst' && transform.updates.length > 1 ? 'cauchy' : name,
        transform,
        matrices[index],
        request,
      ),
    ),
  );

  const mixedLayouts = (): Layout[] => {
    const known = matrices.map((matrix) =>
      knownCandidates(matrix, request.inverse).map((route) => ({ ...route, shares: false })),
    );
    const dcts = partsFor('dct2', lanes).map((plan) => ({
      name: 'the DCT-II',
      plan: oriented(plan, request),
    }));
    const dct = unlessRefused(() => cheapestPlan(dcts, mapOf(usualDct), request));
    const onBestDct = (routes: Route[]): Layout => layoutOf(routes, dct?.candidate.plan);
    if (exact.length === 1) return [...known[0].map((route) => [route]), ...uniform].map(onBestDct);

    // Each transform alone: on a DCT that is paid for, and apart from it.
    const credit = dct ? estimateCost(dct.plan, request.inputWidth, DEFAULT_EFFORT).cells : 0;
    const bestOf = (routes: Route[], index: number): Route => {
      if (routes.length === 1) return routes[0];
      const alone = routes.map((route) => ({ ...onBestDct([route]), credit: route.shares ? credit : 0 }));
      const ideal = request.inverse ? transpose(matrices[index]) : matrices[index];
      return unlessRefused(() => cheapestPlan(alone, ideal, request))?.candidate.routes[0] ?? routes[0];
    };
    const routesOf = (index: number, sharing: boolean): Route[] =>
      uniform.map((routes) => routes[index]).filter(({ shares }) => shares === sharing);
    const apart = known.map((routes, index) => bestOf([...routes, ...routesOf(index, false)], index));
    const mixed = apart.map((route, index) => bestOf([...routesOf(index, true), route], index));
    const stacked = (routes: Route[]): Route[] =>
      routes.map((route) => ({ ...route, stacks: route.name === 'direct' }));
    return [mixed, apart, ...[mixed, apart, ...uniform].map(stacked)].map(onBestDct);
  };

  const all = [...(request.algorithm ? [] : mixedLayouts()), ...uniform.map((routes) => layoutOf(routes))];
  const layouts = distinctBy(all, ({ plan }) => JSON.stringify(plan));
  const { candidate, plan } = cheapestPlan(layouts, idealOf(transforms, request.inverse), request, progress);
  return { plan, algorithms: candidate.routes.map(({ name }) => name) };
}
