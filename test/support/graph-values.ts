import { type AdderGraph, type Term, weightOf } from '../../generator/adders/graph/graph.js';
import { clamp, signedInterval } from '../../generator/math/integers.js';
import { roundShift } from '../../generator/math/rounding.js';

/** Runs a graph a beat at a time, and gives the value of every node and output. */
export function graphRunner(graph: AdderGraph) {
  const held = graph.nodes.map(() => 0n);
  return (lanes: bigint[], mode = 0) => {
    const values: bigint[] = [];
    const read = ({ node, shift, negative }: Term) => (negative ? -1n : 1n) * (values[node] << BigInt(shift));
    graph.nodes.forEach((node, index) => {
      const operands = node.operands.map(read);
      const [first, second] = operands;
      if (node.op === 'zero') values.push(0n);
      if (node.op === 'input') values.push(lanes[node.lane]);
      if (node.op === 'add')
        values.push(
          operands.reduce((total, operand) => total + operand, node.constant ? weightOf(node.constant) : 0n),
        );
      if (node.op === 'increment') {
        const sign = node.operands[0].negative ? -1n : 1n;
        values.push(
          ((sign * first) >> BigInt(node.shift)) - sign * roundShift(first, node.shift, node.rounding),
        );
      }
      if (node.op === 'offset') values.push(first + ((node.negative ? -1n : 1n) << BigInt(node.shift)));
      if (node.op === 'round')
        values.push((node.negated ? -1n : 1n) * roundShift(first, node.shift, node.rounding));
      if (node.op === 'saturate') values.push(clamp(first, signedInterval(node.width)));
      if (node.op === 'select') values.push(operands[mode]);
      if (node.op === 'product') values.push(first * second);
      if (node.op === 'delay') values.push(held[index]);
      held[index] = first;
    });
    return { values, outputs: graph.outputs.map(read) };
  };
}
