import { dot, range, strided } from '../math/matrix.js';
import { primeFactors, unitCycle } from '../math/primes.js';
import { type Signal, ZERO } from '../plan/plan.js';
import { hankel, type Products } from './hankel.js';
import { Flow, type Rule } from './rule.js';
import { entry, locate, positions, sizeOf } from './wave.js';

/** One period of a sequence that repeats, or with `twist` −1 repeats negated. */
interface Cycle {
  values: number[];
  twist: number;
}

const valueAt = ({ values, twist }: Cycle, index: number): number =>
  values[index % values.length] * twist ** Math.floor(index / values.length);

/**
 * y[i] = offset + Σ kernel[i + j] · x[j], and offset + Σ x if there is no twist. For a prime r that
 * divides the length, the kernel is a cycle r times shorter plus a rest whose r blocks cancel.
 */
function correlate(
  flow: Flow,
  kernel: Cycle,
  x: Signal[],
  offset: Signal,
  products: Products,
): { y: Signal[]; total: Signal } {
  const { twist } = kernel;
  const extended = (cycle: Cycle): number[] => range(2 * x.length).map((index) => valueAt(cycle, index));
  const r = primeFactors(x.length).find((prime) => twist === 1 || prime > 2);
  if (x.length === 1) {
    const weights = [kernel.values[0], 1].map((weight) => [1, weight]);
    const [y, total] = flow.matrix('product', weights, [offset, x[0]]);
    return { y: [y], total };
  }
  if (!r) return { y: hankel(flow, extended(kernel), x, products), total: ZERO };

  const step = x.length / r;
  const signs = range(r).map((block) => twist ** block);
  const short = { twist, values: range(step).map((j) => dot(signs, strided(kernel.values, step, j)) / r) };
  const rest = { twist, values: kernel.values.map((value, j) => value - valueAt(short, j)) };
  const signAt = (index: number): number => signs[Math.floor(index / step)];

  const sums = range(step).map((j) => flow.combine('reduce', signs, strided(x, step, j)));
  const periodic = correlate(flow, short, sums, offset, products);
  const last = x.slice(-step);
  const differences = x
    .slice(0, -step)
    .map((a, j) => flow.combine('reduce', [1, -signAt(j)], [a, last[j % step]]));
  const leading =
    r === 2
      ? correlate(flow, { twist: -1, values: rest.values.slice(0, step) }, differences, ZERO, products).y
      : hankel(flow, extended(rest), differences, products);
  const cancelling = signs.slice(0, -1).map((sign) => -sign);
  const trailing = range(step).map((j) => flow.combine('restore', cancelling, strided(leading, step, j)));
  const y = [...leading, ...trailing].map((value, i) =>
    flow.combine('restore', [signAt(i), 1], [periodic.y[i % step], value]),
  );
  return { y, total: periodic.total };
}

/**
 * Type V when the period is a power of an odd prime p: a half of Winograd's DFT module. In the order of
 * the powers of a primitive root, the rows and columns that p does not divide are a cyclic correlation
 * (Rader 1968). The others are transforms of a period p times shorter.
 */
export const winogradModule =
  (products: Products): Rule =>
  (flow, wave, x) => {
    const [prime] = primeFactors(wave.period);
    const cycle = unitCycle(wave.period);
    const units = cycle.slice(0, cycle.length / 2).map((unit) => 2 * unit);
    const input = flow.extend(wave, 'columns', x);
    const kernel = { twist: wave.sine ? -1 : 1, values: units.map((unit) => entry(wave, 2, unit)) };
    const hasOffset = prime === wave.period && !wave.sine;
    const core = correlate(flow, kernel, units.map(input), hasOffset ? x[0] : ZERO, products);

    const y: Signal[] = [];
    const put = (row: number, value: Signal): void => {
      const { lane, sign } = locate(wave, 'rows', row);
      y[lane] = flow.signed(sign, value);
    };
    if (prime === wave.period) {
      units.forEach((row, i) => put(row, core.y[i]));
      if (hasOffset) put(0, core.total);
      return y;
    }
    const short = { ...wave, period: wave.period / prime };
    const multiples = positions(short, 'columns').map((column) => input(prime * column));
    const ofMultiples = flow.extend(short, 'rows', flow.transform(short, multiples));
    units.forEach((row, i) => put(row, flow.combine('merge', [1, 1], [core.y[i], ofMultiples(row)])));
    const places = positions(wave, 'columns').map((column) => locate(short, 'columns', column));
    const signsOnto = (target: number): number[] =>
      places.map(({ lane, sign }) => (lane === target ? sign : 0));
    const aliased = range(sizeOf(short)).map((target) => flow.combine('alias', signsOnto(target), x));
    const rows = positions(short, 'rows');
    flow.transform(short, aliased).forEach((value, k) => put(prime * rows[k], value));
    return y;
  };
