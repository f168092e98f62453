import type { Index } from '../../plan/loops.js';
import type { Multiply, Program, Step, Weight } from './program.js';

// A program in words, for the comments of its ROM.

const COUNTERS = 'ijklmnopqrstuv';

function indexText([start = 0, ...strides]: Index): string {
  const terms = strides.map((stride, loop) =>
    stride === 0
      ? ''
      : `${stride < 0 ? '-' : '+'}${Math.abs(stride) === 1 ? '' : Math.abs(stride)}${COUNTERS[loop]}`,
  );
  const moving = terms.filter(Boolean);
  return `${start}${moving.length > 3 ? `${moving.slice(0, 2).join('')}...` : moving.join('')}`;
}

function weightText(weight: Weight): string {
  if (typeof weight === 'number') return String(weight);
  if ('latched' in weight) return `slice ${weight.latched} of factor`;
  return `table${weight.table}[${indexText(weight.entry)}]${weight.slice > 0 ? `.${weight.slice}` : ''}`;
}

function multiplyText({ onto, negate, from, weight, mode, write }: Multiply): string {
  const base = { zero: '', same: 'sum', negated: '-sum', shifted: 'shifted(sum)' }[onto];
  const term =
    weight === 0 ? '' : `${negate ? ' - ' : base && ' + '}w[${indexText(from)}] * ${weightText(weight)}`;
  const value = `${base}${term}${mode === undefined ? '' : ` in mode ${mode}`}`.trim() || '0';
  if (!write) return `sum = ${value}`;
  return `w[${indexText(write.to)}] = ${write.shift === 0 ? value : `round(${value}, ${write.shift})`}`;
}

function stepText(step: Step): string {
  if (step.action === 'multiply') return multiplyText(step);
  return step.action === 'idle' ? 'wait' : `${step.action} w[${indexText(step.from)}]`;
}

/** For each step, what it does, and the heading of the block that it opens. */
export function listing(program: Program): { heading: string; note: string }[] {
  return program.flatMap(({ name, loops, steps, lift }, block) => {
    const turns = loops.map((count, loop) => `${COUNTERS[loop]} < ${count}`).join(', ');
    return steps.map((step, at) => ({
      heading:
        at === 0
          ? `Block ${block}: ${name}${lift ? ` times 2^${lift}` : ''}${turns && `, for ${turns}`}`
          : '',
      note: stepText(step),
    }));
  });
}
