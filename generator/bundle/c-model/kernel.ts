import { range } from '../../math/matrix.js';
import { modeCount, type Plan, type Signal, signalOffsets, type Stage, ZERO } from '../../plan/plan.js';

const LINE_LENGTH = 100;
/** Compilers optimise many short functions far faster than one long one. */
const LINES_PER_FUNCTION = 400;

/** One file's arithmetic: `int64_t`, or several 32-bit limbs. It notes which helpers the file needs. */
export class CArithmetic {
  readonly used = new Set<string>();

  constructor(readonly wide: boolean) {}

  call(helper: string, ...args: (string | number)[]): string {
    this.used.add(helper);
    return `fx_${helper}(${args.join(', ')})`;
  }

  /** Signal k is s[k + 1], after the zero. */
  signal(signal: Signal): string {
    return `s[${signal - ZERO}]`;
  }

  /** Σ weights[i] · inputs[i] */
  sum(weights: number[], inputs: Signal[]): string {
    const terms = range(weights.length).filter((at) => weights[at] !== 0 && inputs[at] !== ZERO);
    if (terms.length === 0) return this.signal(ZERO);
    if (this.wide) {
      const pairs = terms.map((at) => `${weights[at]}LL,${inputs[at] - ZERO}`);
      return this.call('sum', 's', terms.length, ...pairs);
    }
    return terms
      .map((at) => {
        const factor = Math.abs(weights[at]) === 1 ? '' : `${Math.abs(weights[at])}*`;
        return `${weights[at] < 0 ? '-' : '+'} ${factor}${this.signal(inputs[at])}`;
      })
      .join(' ')
      .replace(/^\+ /, '')
      .replace(/^- /, '-');
  }
}

export function wrapped(statement: string): string[] {
  const lines = [' '];
  for (const word of statement.split(/(?<![-+]) /)) {
    if (lines[lines.length - 1].length + word.length >= LINE_LENGTH) lines.push('     ');
    lines[lines.length - 1] += ` ${word}`;
  }
  return lines;
}

/** The value of each result of a stage. `firstHeld` is where a delay keeps its state. */
function expressions(stage: Stage, modes: number, firstHeld: number, c: CArithmetic): string[] {
  const operands = stage.inputs.map((input) => c.signal(input));
  switch (stage.kind) {
    case 'matrix':
      return stage.matrix.map((row) => c.sum(row, stage.inputs));
    case 'round':
      return operands.map((value) =>
        stage.shift === 0 ? value : c.call(stage.rounding.replace('-', '_'), value, stage.shift),
      );
    case 'saturate':
      return operands.map((value) => c.call('saturate', value, stage.width));
    case 'select': {
      const lanes = operands.length / modes;
      const otherModes = (lane: number): string[] =>
        range(modes - 1).map((index) => `mode == ${index + 1} ? ${operands[(index + 1) * lanes + lane]} : `);
      return range(lanes).map((lane) => otherModes(lane).join('') + operands[lane]);
    }
    case 'product':
      return range(operands.length / 2).map((pair) => {
        const [a, b] = [operands[2 * pair], operands[2 * pair + 1]];
        return c.wide ? c.call('multiply', a, b) : `${a} * ${b}`;
      });
    case 'delay':
      return operands.map((value, lane) => c.call('delay', `&held[${firstHeld + lane}]`, value));
  }
}

/** How many values the plan remembers between beats. */
export function heldCount({ stages }: Plan): number {
  return stages.reduce((count, stage) => count + (stage.kind === 'delay' ? stage.inputs.length : 0), 0);
}

/** What templates/integration/kernel.c needs to print a plan as functions whose names start with `name`. */
export function kernelContext(name: string, plan: Plan, c: CArithmetic): object {
  const offsets = signalOffsets(plan);
  const parts: string[][] = [];
  let held = 0;
  plan.stages.forEach((stage, index) => {
    expressions(stage, modeCount(plan), held, c).forEach((value, lane) => {
      const fresh = (parts.at(-1)?.length ?? Infinity) >= LINES_PER_FUNCTION;
      if (fresh) parts.push([]);
      const lines = parts[parts.length - 1];
      if (fresh || (lane === 0 && stage.name !== plan.stages[index - 1]?.name))
        lines.push(`  /* ${stage.name.replace(/\W/g, '_')} */`);
      lines.push(...wrapped(`${c.signal(offsets[index] + lane)} = ${value};`));
    });
    if (stage.kind === 'delay') held += stage.inputs.length;
  });
  return {
    name,
    inputs: plan.inputs,
    signals: offsets[offsets.length - 1] - ZERO,
    outputCount: plan.outputs.length,
    outputs: wrapped(`  ${plan.outputs.map((signal) => signal - ZERO).join(', ')}`).join('\n'),
    parts: parts.map((lines, index) => {
      const body = lines.join('\n');
      const extras = [
        ...(body.includes('mode ==') ? [['unsigned mode', 'mode']] : []),
        ...(body.includes('&held[') ? [['fx *held', 'held']] : []),
      ];
      return {
        name: `${name}_part${index + 1}`,
        body,
        parameters: ['fx *s', ...extras.map(([parameter]) => parameter)].join(', '),
        args: ['s', ...extras.map(([, argument]) => argument)].join(', '),
      };
    }),
  };
}
