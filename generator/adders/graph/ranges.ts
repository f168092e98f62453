import { clamp, type Interval, signedInterval } from '../../math/integers.js';
import { largest, range } from '../../math/matrix.js';
import { roundingError, roundShift } from '../../math/rounding.js';
import { inputRange, type SampleFormat } from '../../plan/sample-format.js';
import { type AffineForm, bounds, combine, type Source, sourceForm, ZERO_FORM } from './affine.js';
import {
  type AdderGraph,
  type GraphNode,
  hasMode,
  liveModes,
  pickedCase,
  type RangedGraph,
  type Term,
  termInterval,
} from './graph.js';

/** What is known of a node in one mode. */
interface Value {
  form: AffineForm;
  interval: Interval;
}

const ZERO_VALUE: Value = { form: ZERO_FORM, interval: { low: 0n, high: 0n } };

/** Sees each node's weights on the inputs: `weigh(lane, lag, weight)` is called for those that are not zero. */
export type FormVisitor = (
  node: number,
  mode: number,
  weights: (weigh: (lane: number, lag: number, weight: number) => void) => void,
) => void;

/** 1 plus the longest chain of delays. */
export function graphBeats(graph: AdderGraph): number {
  const lags: number[] = [];
  for (const node of graph.nodes)
    lags.push(largest(node.operands.map((term) => lags[term.node])) + Number(node.op === 'delay'));
  return 1 + largest(lags);
}

function hull(intervals: Interval[]): Interval {
  return intervals.reduce(
    (a, b) => ({ low: a.low < b.low ? a.low : b.low, high: a.high > b.high ? a.high : b.high }),
    ZERO_VALUE.interval,
  );
}

function factor({ shift, negative }: Term): number {
  return (negative ? -1 : 1) * 2 ** shift;
}

/** Affine arithmetic, tightened by exact interval arithmetic. A source's id is index · beats + lag. */
class Analysis {
  private readonly sources: Source[] = [];

  constructor(readonly beats: number) {}

  /** A value that is taken to be independent of all others. */
  fresh(interval: Interval): Value {
    const widen = 1 + Number.EPSILON;
    const safe = (bound: bigint): number =>
      Number.isSafeInteger(Number(bound)) ? Number(bound) : Number(bound) * widen;
    return { form: this.source(safe(interval.low), safe(interval.high)), interval };
  }

  constant(value: number): Value {
    const form = this.source(Math.min(value, 0), Math.max(value, 0));
    return { form, interval: { low: BigInt(value), high: BigInt(value) } };
  }

  /** −value − 1 */
  complement({ form, interval: { low, high } }: Value): Value {
    return this.tightened(combine(form, -1, this.source(0, 1), -1), { low: -high - 1n, high: -low - 1n });
  }

  evaluate(node: GraphNode, terms: Term[], values: Value[]): Value {
    const [first, second] = values.map((value, position) => termInterval(value.interval, terms[position]));
    const alone = (): AffineForm => combine(values[0].form, factor(terms[0]), ZERO_FORM, 0);
    switch (node.op) {
      case 'add': {
        let total: Value = { form: values[0].form, interval: first };
        for (let at = 1; at < terms.length; at++) {
          const { low, high } = termInterval(values[at].interval, terms[at]);
          const form = combine(
            total.form,
            at === 1 ? factor(terms[0]) : 1,
            values[at].form,
            factor(terms[at]),
          );
          total = this.tightened(form, { low: total.interval.low + low, high: total.interval.high + high });
        }
        return total;
      }
      case 'offset': {
        const amount = (node.negative ? -1n : 1n) << BigInt(node.shift);
        const form = combine(values[0].form, factor(terms[0]), this.source(0, 1), Number(amount));
        return this.tightened(form, { low: first.low + amount, high: first.high + amount });
      }
      case 'round': {
        const sign = node.negated ? -1 : 1;
        const error = this.source(...roundingError(node.rounding, node.shift));
        const [low, high] = [first.low, first.high].map((end) => roundShift(end, node.shift, node.rounding));
        const form = combine(values[0].form, (sign * factor(terms[0])) / 2 ** node.shift, error, sign);
        return this.tightened(form, termInterval({ low, high }, { shift: 0, negative: node.negated }));
      }
      case 'saturate': {
        const [low, high] = [first.low, first.high].map((end) => clamp(end, signedInterval(node.width)));
        return low === first.low && high === first.high
          ? { form: alone(), interval: first }
          : this.fresh({ low, high });
      }
      case 'delay': {
        const form = alone();
        return { form: { ...form, ids: form.ids.map((id) => id + 1) }, interval: first };
      }
      case 'product': {
        const square = terms[0].node === terms[1].node && terms[0].negative === terms[1].negative;
        const corners = [
          first.low * second.low,
          first.high * second.high,
          ...(square ? [] : [first.low * second.high, first.high * second.low]),
        ];
        return this.fresh(hull(corners.map((corner) => ({ low: corner, high: corner }))));
      }
      default:
        return { form: alone(), interval: first };
    }
  }

  private source(low: number, high: number): AffineForm {
    return sourceForm((this.sources.push({ low, high }) - 1) * this.beats);
  }

  private tightened(form: AffineForm, interval: Interval): Value {
    const { low, high } = bounds(form, this.sources, this.beats);
    return {
      form,
      interval: {
        low: clamp(BigInt(Math.ceil(low)), interval),
        high: clamp(BigInt(Math.floor(high)), interval),
      },
    };
  }
}

/**
 * Proves each node's range over all inputs and all the modes in which it matters. Each node is a linear
 * form of the inputs and the rounding errors, so the range is exact until a rounding, and close after it.
 */
export function proveRanges(
  graph: AdderGraph,
  inputWidth: number,
  visit?: FormVisitor,
  inputFormat?: SampleFormat,
): RangedGraph {
  const analysis = new Analysis(graphBeats(graph));
  const live = liveModes(graph);
  const modes = range(graph.modes);
  const lastUse = graph.nodes.map((_, index) => index);
  graph.nodes.forEach((node, index) => node.operands.forEach((term) => (lastUse[term.node] = index)));

  // A node has one value for all modes, or one for each.
  const values: Value[][] = [];
  const ranges: Interval[] = [];
  const inMode = (term: Term, mode: number): Value =>
    values[term.node][values[term.node].length === 1 ? 0 : mode];

  const valuesOf = (node: GraphNode, index: number): Value[] => {
    if (node.op === 'zero') return [ZERO_VALUE];
    if (node.op === 'input') return [analysis.fresh(inputRange({ inputWidth, inputFormat }))];
    if (node.op === 'table') return node.values.map((value) => analysis.constant(value));
    if (node.op === 'pick') {
      return modes.map((mode) => {
        const { term, complemented } = pickedCase(graph, node, mode);
        const value = analysis.evaluate(node, [term], [inMode(term, mode)]);
        return complemented ? analysis.complement(value) : value;
      });
    }
    const uniform = node.op !== 'select' && node.operands.every((term) => values[term.node].length === 1);
    if (node.op === 'delay' && !uniform)
      return [analysis.fresh(termInterval(ranges[node.operands[0].node], node.operands[0]))];
    return (uniform ? [0] : modes).map((mode) => {
      if (!uniform && !hasMode(live[index], mode)) return ZERO_VALUE;
      const terms = node.op === 'select' ? [node.operands[mode]] : node.operands;
      return analysis.evaluate(
        node,
        terms,
        terms.map((term) => inMode(term, mode)),
      );
    });
  };

  graph.nodes.forEach((node, index) => {
    values.push(valuesOf(node, index));
    ranges.push(hull(values[index].map((value) => value.interval)));
    values[index].forEach(({ form }, mode) => {
      const shown =
        values[index].length === 1 ? (modes.find((each) => hasMode(live[index], each)) ?? 0) : mode;
      visit?.(index, shown, (weigh) =>
        form.ids.forEach((id, at) => {
          if (id < graph.inputs * analysis.beats)
            weigh(Math.floor(id / analysis.beats), id % analysis.beats, form.weights[at]);
        }),
      );
    });
    for (const term of node.operands) if (lastUse[term.node] === index) values[term.node] = [];
  });
  return { ...graph, ranges };
}
