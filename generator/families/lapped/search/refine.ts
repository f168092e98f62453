import type { Progress } from '../../../errors.js';
import { pick, range } from '../../../math/matrix.js';
import { Random } from '../../../math/random.js';
import {
  coefficientsOf,
  isLift,
  type Ladder,
  ladderForms,
  totalTerms,
  withCoefficients,
} from '../../../quantise/lifting/ladder.js';
import { finestFor } from '../../../quantise/sopot.js';
import { channelCentre } from '../maths/stop-band.js';
import { beamSearch } from './beam.js';
import { descend } from './descend.js';
import { attempt, type Goal, modelOf, score, type Trial } from './soft-peak.js';

export interface Refinement {
  /** The stop band's distance from a channel's centre, in units of π. */
  edge: number;
  /** Terms in all the coefficients together. */
  budget: number;
  rounds: number;
  random: Random;
}

/** About this many coefficients are chosen afresh in a round, and a few of the best choices are measured. */
const NEIGHBOURHOOD = 14;
const BEAM_WIDTH = 48;
const FINALISTS = 3;
/** The p-norm that compares two banks. A blunt one gains faster, and a sharp one gains more in the end. */
const SHARPNESS = { least: 60, most: 400, roundsPerUnit: 2.5 };
/** The least price of a term, and its factor each round. */
const PRICE = { floor: 1 / 30, step: 1.02 };
const ROUNDS_PER_REPORT = 250;

function bankGoal(ladder: Ladder, edge: number): Goal {
  const size = ladder.outputs.length;
  return {
    filters: (coefficients) => {
      const bank = withCoefficients(ladder, coefficients);
      return [...ladderForms(bank, 'analysis'), ...ladderForms(bank, 'synthesis')];
    },
    centres: range(2 * size).map((filter) => channelCentre(filter % size, size)),
    edge,
  };
}

/**
 * The ladder with all its real coefficients free to move, which beats the best bank of pure cosines. It is left as
 * it is if that would take longer than `rounds` rounds of `refine`.
 */
export function relax(ladder: Ladder, edge: number, rounds: number): Ladder {
  const start = coefficientsOf(ladder);
  if (rounds < 5 * start.length) return ladder;
  return withCoefficients(ladder, descend(bankGoal(ladder, edge), start, [100, 300], 15).parameters);
}

/** The coefficients that can make up for one another: those of a run of steps on one pair of lanes. */
function groupsOf(ladder: Ladder): number[][] {
  const groups: number[][] = [];
  const open = new Map<number, number[]>();
  let index = 0;
  for (const step of ladder.steps.filter(isLift)) {
    let group = open.get(step.target);
    if (!group || group !== open.get(step.source)) groups.push((group = []));
    open.set(step.target, group).set(step.source, group);
    if (!step.exact) group.push(index++);
  }
  return groups.filter((group) => group.length > 0);
}

/**
 * Raises the attenuation of a SOPOT bank's worst filter, on either side, within a budget of terms. Each round
 * models the stop band in a few groups of coefficients and chooses those afresh. It anneals: a slightly worse
 * bank may be kept early on. The price of a term rises while the bank is over budget and falls while it is not.
 */
export function refine(
  start: Ladder,
  { edge, budget, rounds, random }: Refinement,
  progress: Progress,
): Ladder {
  const goal = bankGoal(start, edge);
  const groups = groupsOf(start);
  if (rounds === 0 || groups.length === 0) return start;
  const between = (low: number, high: number): number => low * (high / low) ** random.next();
  let current = attempt(goal, coefficientsOf(start));
  let best = current;
  const finest = finestFor(Math.ceil(budget / current.parameters.length));
  const firstPrice = 0.1 / current.parameters.length;
  let price = firstPrice;
  const sharpness = Math.min(Math.max(rounds / SHARPNESS.roundsPerUnit, SHARPNESS.least), SHARPNESS.most);

  for (let round = 0; round < rounds; round++) {
    const subset: number[] = [];
    const wanted = NEIGHBOURHOOD * between(0.5, 1.5);
    for (const group of random.shuffled(groups))
      if (subset.length < wanted) subset.push(...random.shuffled(group));
    // A model and a price drawn at random give other choices each time the same groups come up.
    const choices = beamSearch(
      modelOf(goal, current, subset, between(20, sharpness)),
      pick(current.parameters, subset),
      { ridge: between(1, 0.75 * sharpness), price: price * between(0.5, 2), finest, width: BEAM_WIDTH },
    );
    const from = current.parameters;
    const finalists = choices
      .filter((values) => values.some((value, at) => value !== from[subset[at]]))
      .slice(0, FINALISTS)
      .map((values) => from.map((value, index) => values[subset.indexOf(index)] ?? value))
      .map((parameters) => attempt(goal, parameters));

    const cost = (trial: Trial): number => score(trial, sharpness) + price * totalTerms(trial.parameters);
    let limit = cost(current) - (price / 2) * (1 - round / rounds) * Math.log(1 - random.next());
    for (const trial of finalists) {
      if (cost(trial) < limit) [current, limit] = [trial, cost(trial)];
      if (totalTerms(trial.parameters) <= budget && score(trial, Infinity) < score(best, Infinity))
        best = trial;
    }
    price = Math.max(
      price * (totalTerms(current.parameters) > budget ? PRICE.step : 1 / PRICE.step),
      firstPrice * PRICE.floor,
    );
    if ((round + 1) % ROUNDS_PER_REPORT === 0)
      progress(`Round ${round + 1} of ${rounds}: ${(-20 * Math.log10(best.worst)).toFixed(2)} dB`);
  }
  return withCoefficients(start, best.parameters);
}
