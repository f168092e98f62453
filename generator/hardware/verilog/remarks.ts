import { type AdderGraph, scaled, type Term } from '../../adders/graph/graph.js';

const LONGEST_SUM = 4;

type Sum = Map<number, number>;

/** For each node, its meaning in a few words: a sum is given in terms of the wires that enter its part of the stage. */
export function remarks(graph: AdderGraph, nameOf: (node: number) => string): string[] {
  const sums: Sum[] = [];
  const weigh = (operands: Term[], expand: (node: number) => boolean): Sum => {
    const total: Sum = new Map();
    for (const { node, shift, negative } of operands.filter((term) => term.node !== 0)) {
      for (const [leaf, weight] of expand(node) ? sums[node] : [[node, 1]]) {
        total.set(leaf, (total.get(leaf) ?? 0) + (negative ? -weight : weight) * 2 ** shift);
      }
    }
    return new Map([...total].filter(([, weight]) => weight !== 0));
  };
  const print = (total: Sum): string =>
    [...total]
      .map(
        ([leaf, weight]) =>
          `${weight < 0 ? '-' : '+'} ${Math.abs(weight) === 1 ? '' : `${Math.abs(weight)} `}${nameOf(leaf)}`,
      )
      .join(' ')
      .replace(/^\+ /, '')
      .replace(/^- /, '-');

  const isIncrement = (term: Term): boolean => graph.nodes[term.node].op === 'increment';

  return graph.nodes.map((node, index) => {
    const operand = (): string => print(weigh(node.operands, () => false));
    const half = node.op === 'offset' ? node : node.op === 'add' && node.constant;
    if (half) {
      sums[index] = new Map([[index, 1]]);
      return `${operand()} ${half.negative ? '-' : '+'} ${2 ** half.shift}: the half for the roundings that follow`;
    }
    if (node.op === 'add' && node.carries) {
      // A carry is a sign bit, and is printed as minus its value.
      const isCarry = (term: Term): boolean =>
        node.operands.some(isIncrement) ? isIncrement(term) : term.negative;
      const added = node.operands.map((term) => scaled(term, 0, isCarry(term)));
      sums[index] = new Map([[index, 1]]);
      return print(weigh(added, () => false));
    }
    if (node.op === 'add') {
      const expanded = weigh(
        node.operands,
        (operand) => graph.nodes[operand].op === 'add' && graph.nodes[operand].label === node.label,
      );
      const exact = [...expanded.values()].every((weight) => Math.abs(weight) < 2 ** 48);
      sums[index] = exact && expanded.size <= LONGEST_SUM ? expanded : weigh(node.operands, () => false);
      return print(sums[index]);
    }
    if (node.op === 'increment')
      return `the carry that rounds ${operand()} / 2^${node.shift} ${node.rounding}`;
    if (node.op === 'table') return node.meaning ?? '';
    if (node.op === 'pick') {
      const cases = node.operands.slice(1).map((term, index) => {
        const value = print(weigh([{ ...term, negative: node.lowest + index < 0 }], () => false));
        return node.lowest + index < 0 ? `${value} - 1`.replace(/^ - /, '-') : value || '0';
      });
      return `one of ${cases.join(', ')}`;
    }
    if (node.op === 'round' && graph.nodes[node.operands[0].node].op === 'table')
      return 'the 1 that a complement leaves out';
    if (node.op === 'round')
      return `${node.negated ? 'minus: ' : ''}${operand()} / 2^${node.shift}, rounded ${node.rounding}`;
    if (node.op === 'saturate') return `${operand()}, clipped to ${node.width} bits`;
    return node.op === 'delay' ? `${operand()} of the previous beat` : '';
  });
}
