import { largest, type Matrix, minBy, range, strided, sum, transpose } from '../../math/matrix.js';
import { CHAIN_BITS, searchChain } from './chain.js';
import { bestRewiredChain } from './contest.js';
import { adderCost, networkCost } from './cost.js';
import { bitsOf, commonTwos, rowDigits } from './digits.js';
import { Memo } from './memo.js';
import type { Network, Prices } from './network.js';
import { addLanes, type Element, factorUnit, type Product, timesUnit, turned } from './ring.js';
import { shareSubexpressions } from './share.js';

/** The largest ring in which chains beat both splitting and sharing. */
const CHAIN_SIZE = 5;

/** A round of rewiring for each chain, at the default effort. */
const VISITS = 22_000;

/** Longer coefficients than these come with many more chains, so each gets less rewiring. */
const SHORT_BITS = 9;

export interface RingSearch extends Pick<Prices, 'inputWidth' | 'costlyInverters'> {
  effort: number;
  /** Scales the work that each chain gets. */
  patience: number;
}

interface Limits {
  inputWidth: number;
  /** Of the chain search; 0 leaves it out. */
  beam: number;
  /** Splits tried for each element. */
  breadth: number;
  costlyInverters: boolean;
  /** The work of rewiring each chain on its own. */
  visits: number;
}

/**
 * A product as fewer products in the ring of w = z^radix (Karatsuba for radix 2). With the input's phases in reverse
 * order the matrix is Hankel, y_i = Σ h_(i+j)·x_j, and for any unit u one product h_(i+j)·(x_i + u·x_j) serves both
 * y_j and, over u, y_i. What it adds in excess comes off the diagonal.
 */
interface Split {
  radix: number;
  /** The element is first multiplied by z^offset, which changes the phase that lies off the diagonal. */
  offset: number;
  /** u = w^twist */
  twist: number;
  pairs: { first: number; second: number; factor: Element }[];
  diagonal: Element[];
}

const factorsOf = ({ pairs, diagonal }: Split): Element[] => [
  ...pairs.map(({ factor }) => factor),
  ...diagonal,
];

function splitOf(element: Element, radix: number, offset: number, twist: number): Split {
  const hankel = (index: number): Element => strided(turned(element, offset - index), radix, 0);
  const diagonal = range(radix).map((index) => hankel(2 * index));
  const takeOff = (index: number, excess: Element): void =>
    excess.forEach((value, lane) => (diagonal[index][lane] -= value));
  const pairs = range(radix).flatMap((second) =>
    range(second).map((first) => {
      const factor = hankel(first + second);
      takeOff(first, turned(factor, -twist));
      takeOff(second, turned(factor, twist));
      return { first, second, factor };
    }),
  );
  return { radix, offset, twist, pairs, diagonal };
}

/** The sums around a split's products, and the bit by which a mixed input widens each adder of its product. */
function glueCost(split: Split, products: Product[], inputWidth: number): number {
  const { pairs, diagonal } = split;
  const gainOf = (factor: Element): number => sum(factor.map(Math.abs));
  return sum(
    pairs.map(({ first, second, factor }, index) => {
      const joins = [diagonal[first], diagonal[second]].map((own) => {
        const growth = Math.log2(1 + Math.max(2 * gainOf(factor), gainOf(own)));
        // The low zeros of an even product pass through its join.
        return adderCost(inputWidth, growth, Math.max(commonTwos(factor), commonTwos(own)));
      });
      const widening = products[index].cost / adderCost(inputWidth, 3, 0);
      return factor.length * (adderCost(inputWidth, 1, 0) + sum(joins)) + widening;
    }),
  );
}

function splitProduct(split: Split, limits: Limits): Product {
  const { radix, offset, twist, pairs } = split;
  const products = factorsOf(split).map((factor) => productOf(factor, limits));
  return {
    cost: sum(products.map(({ cost }) => cost)) + glueCost(split, products, limits.inputWidth),
    build(builder, lanes) {
      const inputs = range(radix).map((turn) => strided(timesUnit(lanes, { turn }), radix, 0));
      const outputs = inputs.map((input, index) => products[pairs.length + index].build(builder, input));
      pairs.forEach(({ first, second }, index) => {
        const mixed = addLanes(builder, inputs[first], timesUnit(inputs[second], { turn: twist }), 'mix');
        const shared = products[index].build(builder, mixed);
        outputs[first] = addLanes(builder, outputs[first], timesUnit(shared, { turn: -twist }), 'join');
        outputs[second] = addLanes(builder, outputs[second], shared, 'join');
      });
      const merged = lanes.map((_, lane) => outputs[lane % radix][Math.floor(lane / radix)]);
      return timesUnit(merged, { turn: -offset });
    },
  };
}

/** The splits with the fewest digits, one of each set of factors. */
function promisingSplits(element: Element, breadth: number): Split[] {
  const radix = [2, 3].find((divisor) => element.length % divisor === 0);
  if (radix === undefined) return [];
  const distinct = new Map<string, { split: Split; digits: number }>();
  for (const offset of range(radix)) {
    for (const twist of range((2 * element.length) / radix)) {
      const split = splitOf(element, radix, offset, twist);
      const factors = factorsOf(split);
      if (!factors.every((factor) => factor.every((value) => Math.abs(value) < 2 ** 51))) continue;
      const key = factors
        .map((factor) => factorUnit(factor).primitive.join())
        .sort()
        .join(';');
      distinct.set(key, { split, digits: sum(factors.map(rowDigits)) });
    }
  }
  const ranked = [...distinct.values()].sort((a, b) => a.digits - b.digits);
  return ranked.slice(0, breadth).map(({ split }) => split);
}

function negacyclicMatrix(element: Element): Matrix {
  return transpose(element.map((_, column) => turned(element, column)));
}

/** Rewiring is slow, so it waits until the chain has been chosen and is built. */
function rewiredWhenBuilt(element: Element, bits: number, chain: Product, limits: Limits): Product {
  if (element.length <= 2) return chain;
  const { inputWidth, costlyInverters } = limits;
  const visits = limits.visits * Math.min(1, (SHORT_BITS / bits) ** 3);
  let network: Network | undefined;
  const rewired = (): Network => bestRewiredChain(element, chain, { inputWidth, costlyInverters }, visits);
  return { cost: chain.cost, build: (builder, lanes) => builder.embed((network ??= rewired()), lanes) };
}

function cheapestProduct(element: Element, limits: Limits): Product {
  const size = element.length;
  const bits = bitsOf(largest(element.map(Math.abs)));
  const chainFits = limits.beam > 0 && size <= CHAIN_SIZE && bits <= CHAIN_BITS;
  const found = chainFits ? searchChain(element, limits.beam, limits.inputWidth) : null;
  const chain = found && rewiredWhenBuilt(element, bits, found, limits);
  if (chain && (size < 4 || bits <= 9)) return chain;
  const splits = size > 2 && bits <= 50 ? promisingSplits(element, limits.breadth) : [];
  const products = splits.map((split) => splitProduct(split, limits));
  if (chain) products.push(chain);
  if (products.length === 0 || rowDigits(element) < 1.5 * size) {
    const network = shareSubexpressions(negacyclicMatrix(element));
    const cost = networkCost(network, limits.inputWidth);
    products.push({ cost, build: (builder, lanes) => builder.embed(network, lanes) });
  }
  return minBy(products, ({ cost }) => cost);
}

const memo = new Memo<Product>(1_000_000);

function productOf(element: Element, limits: Limits): Product {
  if (element.every((value) => value === 0)) return { cost: 0, build: (_, lanes) => lanes.map(() => null) };
  const { unit, primitive } = factorUnit(element);
  const key = [...Object.values(limits), ...primitive].join();
  const { cost, build } = memo.get(key, () => cheapestProduct(primitive, limits));
  return { cost, build: (builder, lanes) => timesUnit(build(builder, lanes), unit) };
}

/** Multiplication by a ring element: split down to small rings, then chains. */
export function ringProduct(element: Element, search: RingSearch): Product {
  const { effort, inputWidth, costlyInverters, patience } = search;
  const size = element.length;
  if (effort === 0)
    return productOf(element, { inputWidth, costlyInverters, beam: 0, breadth: 1, visits: 0 });
  const levels = Math.max(1, Math.ceil(Math.log2(size / 4)));
  const leaves = (size < 32 ? size ** 2 / 2 : 1024) * 2 ** (effort - 1);
  // Each further split brings about 2.2 new factors.
  const breadth = Math.max(1, Math.round(leaves ** (1 / levels) / 2.2));
  const beam = size <= 2 ? 16 : size <= 8 ? 128 : Math.ceil(48 * Math.sqrt(Math.min(1, patience)));
  const visits = VISITS * patience * 3 ** (effort - 1);
  return productOf(element, { inputWidth, costlyInverters, beam: beam * 2 ** (effort - 1), breadth, visits });
}
