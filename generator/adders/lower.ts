import { type Matrix, pick, range } from '../math/matrix.js';
import {
  type IntegerPlan,
  interpret,
  type MatrixStage,
  modeCount,
  signalOffsets,
  ZERO,
} from '../plan/plan.js';
import { GraphBuilder } from './graph/builder.js';
import { type AdderGraph, scaled, type Term, ZERO_TERM } from './graph/graph.js';
import { networkDepth } from './matrix/cost.js';
import { leastDepth } from './matrix/digits.js';
import type { Network, NetworkTerm, SolveOptions } from './matrix/network.js';
import { solveMatrix } from './matrix/solve.js';

export interface LowerOptions extends SolveOptions {
  /** The most levels of adders in a block, by its key. */
  depthLimits?: ReadonlyMap<string, number>;
}

/** A part of a matrix stage that shares no row or column with the rest, and is solved on its own. */
export interface LoweredBlock {
  key: string;
  /** Its nodes run from `first` to before `end`. */
  first: number;
  end: number;
  depth: number;
  leastDepth: number;
}

/** For each stage, which of its results an output depends on. */
function neededResults(plan: IntegerPlan): boolean[][] {
  const offsets = signalOffsets(plan);
  const needed = new Array<boolean>(offsets[plan.stages.length]).fill(false);
  for (const signal of plan.outputs) if (signal !== ZERO) needed[signal] = true;
  const byStage: boolean[][] = new Array(plan.stages.length);
  for (let index = plan.stages.length - 1; index >= 0; index--) {
    const stage = plan.stages[index];
    const results = (byStage[index] = needed.slice(offsets[index], offsets[index + 1]));
    stage.inputs.forEach((signal, position) => {
      if (signal === ZERO) return;
      needed[signal] ||=
        stage.kind === 'matrix'
          ? stage.matrix.some((row, result) => results[result] && row[position] !== 0)
          : results[stage.kind === 'product' ? position >> 1 : position % results.length];
    });
  }
  return byStage;
}

/** Groups the given rows and columns into blocks that share none. Rows of zeros are in no block. */
function independentBlocks(
  matrix: Matrix,
  rows: number[],
  columns: number[],
): { rows: number[]; columns: number[] }[] {
  const parents = range(matrix[0].length);
  const root = (column: number): number =>
    parents[column] === column ? column : (parents[column] = root(parents[column]));
  const supports = rows.map((row) => columns.filter((column) => matrix[row][column] !== 0));
  for (const support of supports) for (const column of support) parents[root(column)] = root(support[0]);
  const blocks = new Map<number, { rows: number[]; columns: number[] }>();
  supports.forEach((support, index) => {
    if (support.length === 0) return;
    const block = blocks.get(root(support[0])) ?? { rows: [], columns: [] };
    block.rows.push(rows[index]);
    blocks.set(root(support[0]), block);
  });
  for (const column of columns) blocks.get(root(column))?.columns.push(column);
  return [...blocks.values()];
}

function embed(
  builder: GraphBuilder,
  network: Network,
  inputs: Term[],
  stage: string,
  rolePrefix: string,
): Term[] {
  const terms = [...inputs];
  const read = (term: NetworkTerm | null): Term =>
    term ? scaled(terms[term.node], term.shift, term.negative) : ZERO_TERM;
  for (const { left, right, role, complemented } of network.adders) {
    const label = role && role !== stage ? rolePrefix + role : stage;
    terms.push(builder.add({ stage, label, complemented }, read(left), read(right)));
  }
  return network.outputs.map(read);
}

/** Expands an integer plan into shifts and adds. Signs are left unsettled. */
export function lowerBlocks(
  plan: IntegerPlan,
  options: LowerOptions,
): { graph: AdderGraph; blocks: LoweredBlock[] } {
  const modes = modeCount(plan);
  const builder = new GraphBuilder(plan.inputs, modes);
  const needed = neededResults(plan);
  const isOnlyMatrix = plan.stages.filter((stage) => stage.kind === 'matrix').length === 1;
  const blocks: LoweredBlock[] = [];
  // With registers, the depth that saves an inverter between stages costs as much as it saves.
  const weighsPolarity = options.costlyInverters !== false && !options.registers;
  const [offsets, outputSignals] = [signalOffsets(plan), new Set(plan.outputs)];

  const lowerMatrix = ({ matrix, name }: MatrixStage, operands: Term[], index: number): Term[] => {
    const results = matrix.map(() => ZERO_TERM);
    const neededRows = range(results.length).filter((row) => needed[index][row]);
    if (neededRows.length === 0) return results;
    const liveColumns = range(operands.length).filter((column) => operands[column].node !== 0);
    for (const { rows, columns } of independentBlocks(matrix, neededRows, liveColumns)) {
      const block = rows.map((row) => pick(matrix[row], columns));
      const [key, first] = [`${index}:${rows[0]}`, builder.size];
      const openOutputs = weighsPolarity && !rows.some((row) => outputSignals.has(offsets[index] + row));
      const network = solveMatrix(block, { ...options, openOutputs }, options.depthLimits?.get(key));
      const outputs = embed(builder, network, pick(operands, columns), name, isOnlyMatrix ? '' : `${name}_`);
      rows.forEach((row, at) => (results[row] = outputs[at]));
      blocks.push({
        key,
        first,
        end: builder.size,
        depth: networkDepth(network),
        leastDepth: leastDepth(block),
      });
    }
    return results;
  };

  const outputs = interpret(plan, builder.inputs, ZERO_TERM, (stage, operands, index) => {
    const origin = { stage: stage.name, label: stage.name };
    switch (stage.kind) {
      case 'matrix':
        return lowerMatrix(stage, operands, index);
      case 'round':
        return operands.map((operand) => builder.round(origin, operand, stage.shift, stage.rounding));
      case 'saturate':
        return operands.map((operand) => builder.saturate(origin, operand, stage.width));
      case 'delay':
        return operands.map((operand) => builder.delay(origin, operand));
      case 'select': {
        const lanes = operands.length / modes;
        return range(lanes).map((lane) =>
          builder.select(
            origin,
            range(modes).map((mode) => operands[mode * lanes + lane]),
          ),
        );
      }
      case 'product':
        return range(operands.length / 2).map((pair) =>
          builder.product(origin, operands[2 * pair], operands[2 * pair + 1]),
        );
    }
  });
  return { graph: builder.finish(outputs), blocks };
}

export function lower(plan: IntegerPlan, options: LowerOptions): AdderGraph {
  return lowerBlocks(plan, options).graph;
}
