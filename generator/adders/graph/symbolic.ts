import { range } from '../../math/matrix.js';
import type { Rounding } from '../../math/rounding.js';
import { interpret, modeCount, type Plan } from '../../plan/plan.js';
import { type AdderGraph, pickedCase, roundsSymmetrically, type Term, weightOf } from './graph.js';

/** Σ weight · atom, exactly. An atom is an input, or one nonlinear function of other forms. */
type Form = ReadonlyMap<number, bigint>;

/** One form for all modes, or one for each. */
export type Expression = Form[];

export const NOTHING: Expression = [new Map()];

/** The atom that is the number 1. */
const UNIT = -1;
const ONE: Form = new Map([[UNIT, 1n]]);

function inMode(expression: Expression, mode: number): Form {
  return expression[expression.length === 1 ? 0 : mode];
}

function formKey(form: Form): string {
  return [...form].sort(([a], [b]) => a - b).join(';');
}

/** The signed power of two that leaves the forms with an odd weight and a positive first one. */
function commonFactor(forms: Form[]): bigint {
  let bits = 0n;
  for (const form of forms) for (const weight of form.values()) bits |= weight;
  const first = forms.find((form) => form.size > 0);
  const leading = first && [...first].reduce((least, entry) => (entry[0] < least[0] ? entry : least));
  return (bits & -bits) * (leading && leading[1] < 0n ? -1n : 1n);
}

function divided(form: Form, divisor: bigint): Form {
  return new Map(
    [...form].map(([atom, weight]) => {
      if (weight % divisor !== 0n) throw new Error('a right shift drops bits that are not provably zero');
      return [atom, weight / divisor];
    }),
  );
}

/** Evaluates plans and graphs to exact normal forms. Equal results prove equal functions, for every input. */
export class Algebra {
  private readonly atoms = new Map<string, number>();

  constructor(private readonly modes: number) {}

  ofPlan(plan: Plan): string[] {
    const inputs = range(plan.inputs).map((lane) => this.input(lane));
    return this.keys(
      interpret(plan, inputs, NOTHING, (stage, operands) => {
        switch (stage.kind) {
          case 'matrix':
            return stage.matrix.map((row) => this.sum(row.map(BigInt), operands));
          case 'round':
            return operands.map((operand) => this.round(operand, stage.shift, stage.rounding));
          case 'saturate':
            return operands.map((operand) => this.saturate(operand, stage.width));
          case 'delay':
            return operands.map((operand) => this.delay(operand));
          case 'select': {
            const lanes = operands.length / modeCount(plan);
            return range(lanes).map((lane) =>
              range(this.modes).map((mode) => inMode(operands[mode * lanes + lane], mode)),
            );
          }
          case 'product':
            return range(operands.length / 2).map((pair) =>
              this.product(operands[2 * pair], operands[2 * pair + 1]),
            );
        }
      }),
    );
  }

  ofGraph(graph: AdderGraph): string[] {
    const values: Expression[] = [];
    const read = (term: Term): Expression => values[term.node].map((form) => this.term(form, term));
    const evaluate = (node: AdderGraph['nodes'][number]): Expression => {
      const operands = node.op === 'select' || node.op === 'pick' ? [] : node.operands.map(read);
      switch (node.op) {
        case 'zero':
          return NOTHING;
        case 'input':
          return this.input(node.lane);
        case 'add':
          return this.sum(
            [...operands.map(() => 1n), node.constant ? weightOf(node.constant) : 0n],
            [...operands, [ONE]],
          );
        case 'offset':
          return this.sum([1n, weightOf(node)], [operands[0], [ONE]]);
        case 'increment': {
          const sign = node.operands[0].negative ? -1n : 1n;
          const floor = this.round(this.sum([sign], operands), node.shift, 'floor');
          return this.sum([1n, -sign], [floor, this.round(operands[0], node.shift, node.rounding)]);
        }
        case 'round':
          return this.sum([node.negated ? -1n : 1n], [this.round(operands[0], node.shift, node.rounding)]);
        case 'saturate':
          return this.saturate(operands[0], node.width);
        case 'delay':
          return this.delay(operands[0]);
        case 'select':
          return node.operands.map((term, mode) => this.term(inMode(values[term.node], mode), term));
        case 'product':
          return this.product(operands[0], operands[1]);
        case 'table':
          return node.values.map((value) => this.sum([BigInt(value)], [[ONE]])[0]);
        case 'pick':
          return range(this.modes).map((mode) => {
            const { term, complemented } = pickedCase(graph, node, mode);
            const form = this.term(inMode(values[term.node], mode), term);
            return complemented ? this.sum([-1n, -1n], [[form], [ONE]])[0] : form;
          });
      }
    };
    for (const node of graph.nodes) values.push(evaluate(node));
    return this.keys(graph.outputs.map(read));
  }

  private term(form: Form, { shift, negative }: Term): Form {
    if (shift === 0 && !negative) return form;
    const unit = (negative ? -1n : 1n) << BigInt(Math.abs(shift));
    return shift >= 0 ? this.sum([unit], [[form]])[0] : divided(form, unit);
  }

  keys(outputs: Expression[]): string[] {
    return outputs.map((output) =>
      range(this.modes)
        .map((mode) => formKey(inMode(output, mode)))
        .join('|'),
    );
  }

  private atom(key: string, weight = 1n): Form {
    if (!this.atoms.has(key)) this.atoms.set(key, this.atoms.size);
    return new Map([[this.atoms.get(key) as number, weight]]);
  }

  /** The expression in one mode and zero in the others, or as it is if no mode is given. */
  onlyIn(mode: number | undefined, expression: Expression): Expression {
    if (mode === undefined) return expression;
    return range(this.modes).map((own) => (own === mode ? inMode(expression, own) : NOTHING[0]));
  }

  input(lane: number): Expression {
    return [this.atom(`x${lane}`)];
  }

  sum(weights: bigint[], operands: Expression[]): Expression {
    return range(operands.every((operand) => operand.length === 1) ? 1 : this.modes).map((mode) => {
      const total = new Map<number, bigint>();
      weights.forEach((scale, position) => {
        if (scale === 0n) return;
        for (const [atom, weight] of inMode(operands[position], mode)) {
          const updated = (total.get(atom) ?? 0n) + scale * weight;
          if (updated === 0n) total.delete(atom);
          else total.set(atom, updated);
        }
      });
      return total;
    });
  }

  /** Half-up is written as the floor of a half more. */
  round(operand: Expression, shift: number, rounding: Rounding): Expression {
    const divisor = 1n << BigInt(shift);
    return operand.map((form) => {
      const constant = (form.get(UNIT) ?? 0n) + (rounding === 'half-up' ? divisor / 2n : 0n);
      const variable = new Map([...form].filter(([atom]) => atom !== UNIT));
      const common = commonFactor([variable]);
      if (common % divisor === 0n)
        return this.sum([1n, constant >> BigInt(shift)], [[divided(variable, divisor)], [ONE]])[0];
      const size = common < 0n ? -common : common;
      const isSymmetric = roundsSymmetrically(rounding);
      const sign = isSymmetric ? common / size : 1n;
      const rule = isSymmetric
        ? `${rounding} ${constant}`
        : `floor ${(constant - (constant & (size - 1n))) / size}`;
      return this.atom(`${rule} /${divisor / size} ${formKey(divided(variable, sign * size))}`, sign);
    });
  }

  saturate(operand: Expression, width: number): Expression {
    return operand.map((form) => (form.size === 0 ? form : this.atom(`clip ${width} ${formKey(form)}`)));
  }

  delay(operand: Expression): Expression {
    const common = commonFactor(operand);
    if (common === 0n) return NOTHING;
    return [this.atom(`delay ${this.keys([operand.map((form) => divided(form, common))])[0]}`, common)];
  }

  product(left: Expression, right: Expression): Expression {
    return range(Math.max(left.length, right.length)).map((mode) => {
      const factors = [inMode(left, mode), inMode(right, mode)];
      const commons = factors.map((form) => commonFactor([form]));
      if (commons.includes(0n)) return NOTHING[0];
      const constant = factors[1].size === 1 ? factors[1].get(UNIT) : undefined;
      if (constant !== undefined) return this.sum([constant], [[factors[0]]])[0];
      return this.atom(
        `product ${factors
          .map((form, side) => formKey(divided(form, commons[side])))
          .sort()
          .join('|')}`,
        commons[0] * commons[1],
      );
    });
  }
}

/** Throws unless two lists of normal forms from one Algebra agree. */
export function assertSameFunction(pass: string, before: string[], after: string[]): void {
  const lane = before.findIndex((form, index) => form !== after[index]);
  if (lane >= 0 || before.length !== after.length) throw new Error(`the ${pass} pass changed output ${lane}`);
}
