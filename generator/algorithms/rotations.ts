import { type Sinusoid, sinusoidMatrix } from '../math/sinusoids.js';
import { buildPlan } from '../plan/builder.js';
import { CONSTANT_TOLERANCE } from '../plan/operation-count.js';
import { interpret, type Plan, ZERO } from '../plan/plan.js';
import { FAST_ALGORITHMS } from './catalogue.js';
import { expand, ruleFor } from './recursion.js';
import type { Rule } from './rule.js';
import { kindOf, type Wave } from './wave.js';

/** Any orthonormal transform in at most N(N − 1)/2 rotations, which clear its upper triangle (Givens). */
const givens: Rule = (flow, wave, x) => {
  const rest = sinusoidMatrix(kindOf(wave), x.length);
  const lanes = [...x];
  rest.forEach((pivot, i) => {
    for (let j = i + 1; j < x.length; j++) {
      if (Math.abs(pivot[j]) < CONSTANT_TOLERANCE) continue;
      const angle = Math.atan2(-pivot[j], pivot[i]);
      const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
      for (const row of rest) [row[i], row[j]] = [row[i] * cos - row[j] * sin, row[i] * sin + row[j] * cos];
      [lanes[i], lanes[j]] = flow.rotate('rotate', angle, lanes[i], lanes[j]);
    }
  });
  return lanes.map((lane, i) => flow.signed(Math.sign(rest[i][i]), lane));
};

const halves = ({ period, rows }: Wave): boolean => period % (rows === 0 ? 2 : 4) === 0;

/**
 * The orthonormal transform by Wang's factorisation, as far as the length halves, and by Givens rotations
 * from there. Every stage is a plane rotation [[cos, −sin], [sin, cos]] or a negation [[−1]].
 */
export function rotationPlan(kind: Sinusoid, size: number): Plan {
  const plan = expand(kind, size, (wave) => (halves(wave) ? ruleFor(wave, FAST_ALGORITHMS.wang) : givens));
  // Each of those stages is a multiple of an orthogonal one, and only the multiples have to go.
  return buildPlan(size, (builder, inputs) =>
    interpret(plan, inputs, ZERO, (stage, operands) => {
      if (stage.kind !== 'matrix') throw new Error(`stage ${stage.name} is not a matrix`);
      const { name, matrix } = stage;
      if (operands.length === 1) return builder.scale(name, [Math.sign(matrix[0][0])], operands);
      const [[a, b], [c, d]] = matrix;
      const rotated = builder.rotate(name, Math.atan2(-b, a), operands[0], operands[1]);
      return builder.scale(name, [1, Math.sign(a * d - b * c)], rotated);
    }),
  );
}
