import { range, sum } from '../../math/matrix.js';
import { interpret, type Plan } from '../../plan/plan.js';
import type { Wait } from './ladder.js';

/** A value between two turns. It keeps its lane, and passes through delays and signs unchanged. */
export interface Wire {
  lane: number;
  /** The turn that reads it; none for an output. */
  reader?: Turn;
}

/** An orthogonal 2 × 2 stage. Output i takes the lane of input i. */
export interface Turn {
  name: string;
  matrix: number[][];
  inputs: Wire[];
  outputs: Wire[];
}

/** A plan of plane rotations with its signed permutations absorbed. */
export interface TurnNetwork {
  inputs: Wire[];
  stages: (Turn | Wait)[];
  outputs: { wire: Wire; sign: number }[];
}

export const TINY = 1e-12;

export const isTurn = (stage: Turn | Wait): stage is Turn => 'matrix' in stage;

export function isButterfly({ matrix: [[a, b]] }: Turn): boolean {
  return Math.abs(Math.abs(a) - Math.abs(b)) < TINY;
}

export function turnsOf(plan: Plan): TurnNetwork {
  const inputs: Wire[] = range(plan.inputs).map((lane) => ({ lane }));
  const stages: TurnNetwork['stages'] = [];
  const signed = inputs.map((wire) => ({ wire, sign: 1 }));
  const outputs = interpret(plan, signed, signed[0], (stage, operands) => {
    if (stage.kind === 'delay') {
      stages.push({ delayed: operands.map(({ wire }) => wire.lane) });
      return operands;
    }
    if (stage.kind !== 'matrix') throw new Error(`stage ${stage.name} is neither a matrix nor a delay`);
    const matrix = stage.matrix.map((row) => row.map((entry, column) => entry * operands[column].sign));
    const picks = matrix.map((row) =>
      Math.abs(sum(row.map(Math.abs)) - 1) < TINY
        ? row.findIndex((entry) => Math.abs(Math.abs(entry) - 1) < TINY)
        : -1,
    );
    if (picks.every((column) => column >= 0)) {
      return picks.map((column, row) => ({
        wire: operands[column].wire,
        sign: Math.sign(matrix[row][column]),
      }));
    }
    if (operands.length !== 2) throw new Error(`stage ${stage.name} is not a plane rotation`);
    const wires = operands.map(({ wire }) => wire);
    const turn = { name: stage.name, matrix, inputs: wires, outputs: wires.map(({ lane }) => ({ lane })) };
    for (const wire of wires) wire.reader = turn;
    stages.push(turn);
    return turn.outputs.map((wire) => ({ wire, sign: 1 }));
  });
  return { inputs, stages, outputs };
}
