import { range } from '../../math/matrix.js';
import type { Rounding } from '../../math/rounding.js';
import {
  type AdderGraph,
  type GraphNode,
  type Operation,
  type Origin,
  roundsSymmetrically,
  scaled,
  type Term,
  termKey,
  termOf,
  turnedOver,
  ZERO_TERM,
} from './graph.js';

/** Makes nodes in a normal form, with signs and shifts pulled out, so that equal ones merge. */
export class GraphBuilder {
  readonly inputs: Term[];
  private readonly nodes: GraphNode[];
  private readonly known = new Map<string, number>();

  constructor(
    inputs: number,
    private readonly modes: number,
  ) {
    const origin = { stage: 'input', label: 'inputs', operands: [] };
    this.nodes = [
      { op: 'zero', ...origin },
      ...range(inputs).map((lane): GraphNode => ({ op: 'input', lane, ...origin })),
    ];
    this.inputs = range(inputs).map((lane) => termOf(lane + 1));
  }

  /** The nodes so far. */
  get size(): number {
    return this.nodes.length;
  }

  add(origin: Origin, left: Term, right: Term): Term {
    if (left.node === 0) return right;
    if (right.node === 0) return left;
    if (left.node === right.node && left.shift === right.shift) {
      return left.negative === right.negative ? scaled(left, 1) : ZERO_TERM;
    }
    const ordered = (left.node - right.node || left.shift - right.shift) < 0;
    return this.homogeneous({ op: 'add' }, origin, ordered ? [left, right] : [right, left]);
  }

  /** operand ± 2^shift */
  offset(origin: Origin, operand: Term, shift: number, negative: boolean): Term {
    const operation: Operation = { op: 'offset', shift, negative: negative !== operand.negative };
    return scaled(
      this.intern(operation, origin, [scaled(operand, 0, operand.negative)]),
      0,
      operand.negative,
    );
  }

  round(origin: Origin, operand: Term, shift: number, rounding: Rounding): Term {
    if (operand.node === 0 || operand.shift >= shift) return scaled(operand, -shift);
    const signOutside = operand.negative && roundsSymmetrically(rounding);
    const operation: Operation = { op: 'round', shift: shift - operand.shift, rounding, negated: false };
    return scaled(
      this.intern(operation, origin, [scaled(operand, -operand.shift, signOutside)]),
      0,
      signOutside,
    );
  }

  saturate(origin: Origin, operand: Term, width: number): Term {
    return operand.node === 0 ? operand : this.intern({ op: 'saturate', width }, origin, [operand]);
  }

  delay(origin: Origin, operand: Term): Term {
    return operand.node === 0 ? operand : this.homogeneous({ op: 'delay' }, origin, [operand]);
  }

  select(origin: Origin, cases: Term[]): Term {
    const first = termKey(cases[0]);
    return cases.every((term) => termKey(term) === first)
      ? cases[0]
      : this.homogeneous({ op: 'select' }, origin, cases);
  }

  product(origin: Origin, left: Term, right: Term): Term {
    if (left.node === 0 || right.node === 0) return ZERO_TERM;
    const factors = [left, right].map((term) => scaled(term, -Math.max(term.shift, 0), term.negative));
    const shift = Math.max(left.shift, 0) + Math.max(right.shift, 0);
    return scaled(this.intern({ op: 'product' }, origin, factors), shift, left.negative !== right.negative);
  }

  /** Repeats a node of another graph on new operands. */
  copy(node: GraphNode, operands: Term[]): Term {
    const origin = { stage: node.stage, label: node.label, complemented: node.complemented };
    switch (node.op) {
      case 'zero':
        return ZERO_TERM;
      case 'input':
        return this.inputs[node.lane];
      case 'add':
        return this.add(origin, operands[0], operands[1]);
      case 'offset':
        return this.offset(origin, operands[0], node.shift, node.negative);
      case 'round':
        return scaled(this.round(origin, operands[0], node.shift, node.rounding), 0, node.negated);
      case 'saturate':
        return this.saturate(origin, operands[0], node.width);
      case 'delay':
        return this.delay(origin, operands[0]);
      case 'select':
        return this.select(origin, operands);
      case 'product':
        return this.product(origin, operands[0], operands[1]);
      case 'increment':
      case 'table':
      case 'pick':
        throw new Error(
          'a graph with increments or tables is already fitted to its adders, and is not rewritten',
        );
    }
  }

  finish(outputs: Term[]): AdderGraph {
    return { inputs: this.inputs.length, modes: this.modes, nodes: this.nodes, outputs };
  }

  /** For operations with f(c·x) = c·f(x): the common shift and the first sign move outside. */
  private homogeneous(operation: Operation, origin: Origin, operands: Term[]): Term {
    const present = operands.filter((term) => term.node !== 0);
    const shift = Math.max(0, Math.min(...present.map((term) => term.shift)));
    const { negative } = present[0];
    return scaled(
      this.intern(
        operation,
        turnedOver(origin, negative),
        operands.map((term) => scaled(term, -shift, negative)),
      ),
      shift,
      negative,
    );
  }

  private intern(operation: Operation, origin: Origin, operands: Term[]): Term {
    const key = Object.values(operation).join() + operands.map(termKey).join('');
    let node = this.known.get(key);
    if (node === undefined) {
      node = this.nodes.push({ ...operation, ...origin, operands }) - 1;
      this.known.set(key, node);
    }
    return termOf(node);
  }
}
