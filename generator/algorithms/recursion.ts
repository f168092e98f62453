import { primeFactors, primePowers } from '../math/primes.js';
import type { Sinusoid } from '../math/sinusoids.js';
import type { Plan } from '../plan/plan.js';
import { transposePlan } from '../plan/transpose.js';
import type { Products } from './hankel.js';
import { primeFactor, radix } from './odd-factor.js';
import { evenAndOdd, hartley, leeSecants, sineByCosine, wangRotations } from './radix-two.js';
import { Flow, type Rule } from './rule.js';
import { entry, nameOf, positions, sizeOf, type Wave, waveOf } from './wave.js';
import { winogradModule } from './winograd.js';

/** What an algorithm does where more than one rule applies. */
export interface Recipe {
  typeFour: 'secants' | 'rotations';
  /** Odd factors go by index maps, before or after the factors of two, or after them by twiddles. */
  oddFactors: 'first' | 'last' | 'twiddled';
  products: Products;
}

/** The longest Winograd module. A higher power of a prime is split by its radix. */
export const LONGEST_MODULE = 127;

const oneSample: Rule = (flow, wave, x) =>
  flow.scale('scale', [entry(wave, positions(wave, 'rows')[0], positions(wave, 'columns')[0])], x);

export function ruleFor(wave: Wave, { typeFour, oddFactors, products }: Recipe): Rule {
  const { period } = wave;
  if (sizeOf(wave) === 1) return oneSample;
  const oddPower = primePowers(period).find((power) => power % 2 === 1);
  if (oddPower && oddFactors === 'first' && period % 4 === 0) return primeFactor(oddPower);
  if (period % 2 === 0) {
    if (wave.rows === 0) return evenAndOdd;
    if (wave.sine) return sineByCosine;
    if (typeFour === 'secants') return leeSecants;
  }
  if (!oddPower || period % 4 === 0) return wangRotations;
  const [prime] = primeFactors(oddPower);
  const isTypeFive = wave.rows === 0 && wave.columns === 0;
  if (isTypeFive && period === prime) return winogradModule(products);
  if (oddFactors === 'twiddled') return radix(prime);
  if (!isTypeFive || oddPower < period) return primeFactor(oddPower);
  return period <= LONGEST_MODULE ? winogradModule(products) : radix(prime);
}

/** Applies rules until none is left to apply. Every sign and scaling is still a stage. */
export function expand(kind: Sinusoid, size: number, choose: (wave: Wave) => Rule): Plan {
  const plans = new Map<string, Plan>();
  const build = (wave: Wave): Plan => {
    if (wave.rows > wave.columns) return transposed(planFor({ ...wave, rows: 0, columns: 1 }));
    const flow = new Flow(sizeOf(wave), nameOf(wave), planFor);
    return flow.finish(choose(wave)(flow, wave, flow.inputs));
  };
  const planFor = (wave: Wave): Plan => {
    const plan = plans.get(nameOf(wave)) ?? build(wave);
    plans.set(nameOf(wave), plan);
    return plan;
  };
  if (kind !== 'dht') return planFor(waveOf(kind, size));
  const flow = new Flow(size, `dht_${size}`, planFor);
  return flow.finish(hartley(flow, flow.inputs));
}

const TRANSPOSED_TYPES: Record<string, string> = { 2: '3', 3: '2', 6: '7', 7: '6' };

/** The kind whose matrix is the transpose, and so the inverse, of this one's. */
export function transposedKind<Name extends string>(name: Name): Name {
  return name.replace(/(?<=^d[cs]t)[2367]/, (type) => TRANSPOSED_TYPES[type]) as Name;
}

/** The transposed plan, with its stages named after the transforms that they now belong to. */
export function transposed(plan: Plan): Plan {
  const result = transposePlan(plan);
  return {
    ...result,
    stages: result.stages.map((stage) => ({ ...stage, name: transposedKind(stage.name) })),
  };
}
