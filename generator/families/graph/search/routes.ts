import { DEFAULT_EFFORT, estimateCost } from '../../../adders/estimate.js';
import { knownCandidates, partsFor } from '../../../algorithms/candidates.js';
import { fastPlan } from '../../../algorithms/index.js';
import { type Progress, unlessRefused } from '../../../errors.js';
import { distinctBy, type Matrix, peakGain, subtract, transpose } from '../../../math/matrix.js';
import { matrixPlan } from '../../../plan/builder.js';
import { mapOf } from '../../../plan/flow.js';
import type { IntegerPlan, Plan } from '../../../plan/plan.js';
import { foldScales } from '../../../plan/scales/fold.js';
import { transposePlan } from '../../../plan/transpose.js';
import { cheapestPlan } from '../../../quantise/cheapest.js';
import type { Accuracy } from '../../real-core.js';
import { type Route, routedPlan } from '../plans/branches.js';
import { type DctPlus, prunedCauchy } from '../plans/dct-plus.js';
import { nfstPlan, type Transformer } from '../plans/nfst.js';
import type { Base } from '../plans/path-bases.js';

// The route of each transform of a DCT+ core: from the shared base transform, or apart from it.

export const DCT_PLUS_ALGORITHMS = ['cauchy', 'nfst', 'direct'] as const;
type Algorithm = (typeof DCT_PLUS_ALGORITHMS)[number];

const MAX_REACH = 9;
/** Of the error that rounding the outputs leaves, the share that interpolation may take. */
const INTERPOLATION_SHARE = 1 / 4;
const FOLDING_SHARE = 1 / 64;

export interface Transforms {
  base: Base;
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
function interpolatedPlan(transform: DctPlus, request: Request): Plan {
  const made = new Map<string, Plan>();
  const transformer: Transformer = (kind, size) => {
    const plan = made.get(`${kind} ${size}`) ?? fastPlan(kind, size);
    made.set(`${kind} ${size}`, plan);
    return plan;
  };
  for (let reach = 1; ; reach++) {
    const plan = nfstPlan(transform, reach, transformer);
    const distance = worstDistance(mapOf(plan), transform.vectors, request);
    if (reach === MAX_REACH || distance <= INTERPOLATION_SHARE * (request.maxError - 0.5)) return plan;
  }
}

/** Folding drops the tiniest weights, and for wide inputs the last taps of an interpolation are among them. */
function foldedIfHarmless(plan: Plan, request: Request): Plan {
  const folded = foldScales(plan);
  if (plan.stages.every(({ name }) => name !== 'interpolated')) return folded;
  const moved = worstDistance(mapOf(folded), mapOf(plan), request);
  return moved > FOLDING_SHARE * (request.maxError - 0.5) ? plan : folded;
}

const oriented = (plan: Plan, { inverse }: Request): Plan => (inverse ? transposePlan(plan) : plan);

function routeBy(name: Algorithm, transform: DctPlus, matrix: Matrix, request: Request): Route {
  const shares = name === 'cauchy' || (name === 'nfst' && transform.updates.length === 0);
  const forward = shares
    ? matrixPlan('cauchy', prunedCauchy(transform, request.keep))
    : name === 'nfst'
      ? foldedIfHarmless(interpolatedPlan(transform, request), request)
      : matrixPlan('product', matrix);
  return { name, plan: oriented(forward, request), shares };
}

/** Below this size the NFST is well behind the full matrix. */
const NFST_FROM = 16;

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
  const { base, lanes, exact, matrices, modes } = transforms;
  const usualBase = oriented(fastPlan(base, lanes), request);
  const layoutOf = (routes: Route[], shared = usualBase): Layout => {
    const plan = routedPlan(shared, routes, request.inverse, routes.length > 1 ? modes : undefined);
    // Fast plans have their scales folded already.
    const isFolded = plan.modes || routes.every(({ shares }) => !shares);
    return { name: 'the DCT+', routes, plan: isFolded ? plan : foldedIfHarmless(plan, request) };
  };
  // The NFST takes only one change to the path.
  const uniform = algorithmsFor(transforms, request).map((name) =>
    exact.map((transform, index) =>
      routeBy(
        name === 'nfst' && transform.updates.length !== 1 && !request.algorithm ? 'cauchy' : name,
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
    const bases = partsFor(base, lanes).map((plan) => ({
      name: 'the base transform',
      plan: oriented(plan, request),
    }));
    const best = unlessRefused(() => cheapestPlan(bases, mapOf(usualBase), request));
    const onBestBase = (routes: Route[]): Layout => layoutOf(routes, best?.candidate.plan);
    if (exact.length === 1) return [...known[0].map((route) => [route]), ...uniform].map(onBestBase);

    // Each transform alone: on a base transform that is paid for, and apart from it.
    const credit = best ? estimateCost(best.plan, request.inputWidth, DEFAULT_EFFORT).cells : 0;
    const bestOf = (routes: Route[], index: number): Route => {
      if (routes.length === 1) return routes[0];
      const alone = routes.map((route) => ({ ...onBestBase([route]), credit: route.shares ? credit : 0 }));
      const ideal = request.inverse ? transpose(matrices[index]) : matrices[index];
      return unlessRefused(() => cheapestPlan(alone, ideal, request))?.candidate.routes[0] ?? routes[0];
    };
    const routesOf = (index: number, sharing: boolean): Route[] =>
      uniform.map((routes) => routes[index]).filter(({ shares }) => shares === sharing);
    const apart = known.map((routes, index) => bestOf([...routes, ...routesOf(index, false)], index));
    const mixed = apart.map((route, index) => bestOf([...routesOf(index, true), route], index));
    const stacked = (routes: Route[]): Route[] =>
      routes.map((route) => ({ ...route, stacks: route.name === 'direct' }));
    return [mixed, apart, ...[mixed, apart, ...uniform].map(stacked)].map(onBestBase);
  };

  const all = [...(request.algorithm ? [] : mixedLayouts()), ...uniform.map((routes) => layoutOf(routes))];
  const layouts = distinctBy(all, ({ plan }) => JSON.stringify(plan));
  const { candidate, plan } = cheapestPlan(layouts, idealOf(transforms, request.inverse), request, progress);
  return { plan, algorithms: candidate.routes.map(({ name }) => name) };
}
