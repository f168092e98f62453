import { bitsFor } from '../../math/integers.js';
import { largest } from '../../math/matrix.js';
import { KERNEL_TYPES } from '../../plan/engine/factors.js';
import type { SideRule } from '../../plan/engine/transform.js';
import { render } from '../../template.js';
import type { Pass, PassKernel } from './pass.js';

const KEYS_PER_LINE = 10;

/** A Verilog function that looks a small number up. Keys that are not listed give the commonest value. */
export function lookup(
  name: string,
  keyBits: number,
  entries: [key: number, value: number][],
  valueBits = bitsFor(largest(entries.map(([, value]) => value))),
): string {
  const keysOf = new Map<number, number[]>();
  for (const [key, value] of new Map(entries)) keysOf.set(value, [...(keysOf.get(value) ?? []), key]);
  const [[otherwise], ...rest] = [...keysOf].sort(([, a], [, b]) => b.length - a.length);
  const cases = rest
    .sort(([a], [b]) => a - b)
    .map(([value, keys]) => ({
      value,
      keys: keys
        .sort((a, b) => a - b)
        .map((key, at) => `${at === 0 ? '' : at % KEYS_PER_LINE ? ', ' : ',\n      '}${keyBits}'d${key}`)
        .join(''),
    }));
  return render('engine/lookup.v', { name, keyBits, valueBits, cases, otherwise }).trimEnd();
}

/** Where one pass finds its fields in the block's shape, which is the low bits of every user signal. */
export function shapeFields({ along }: Pick<Pass, 'along'>): { size: string; type: string; other: string } {
  return along === 'rows'
    ? { size: '[2:0]', type: '[7:6]', other: '[5:3]' }
    : { size: '[5:3]', type: '[9:8]', other: '[2:0]' };
}

/** A function, and an expression that calls it on `s_user`. */
export interface UserLookup {
  declarations: string;
  expression: string;
}

const kernelKey = ({ type, size }: Pick<PassKernel, 'type' | 'size'>): number =>
  8 * KERNEL_TYPES.indexOf(type) + Math.log2(size);

/** One value for each of the pass's kernels, looked up from {type, log2 size}. */
export function byKernel(name: string, pass: Pass, values: number[], bits?: number): UserLookup {
  const { size, type } = shapeFields(pass);
  const entries = pass.kernels.map((kernel, index): [number, number] => [kernelKey(kernel), values[index]]);
  return {
    declarations: lookup(name, 5, entries, bits),
    expression: `${name}({s_user${type}, s_user${size}})`,
  };
}

/** One value for each of the pass's rules, looked up from {alone, type, log2 size}. */
export function byRule(name: string, pass: Pass, values: number[]): UserLookup {
  const { size, type, other } = shapeFields(pass);
  const key = (rule: SideRule): number => 32 * Number(rule.alone) + kernelKey(rule);
  return {
    declarations: lookup(
      name,
      6,
      pass.rules.map((rule, index) => [key(rule), values[index]]),
    ),
    expression: `${name}({s_user${other} == 3'd0, s_user${type}, s_user${size}})`,
  };
}

/** The function `name`, from the log2 of a number of samples to the index of the last beat that carries them, or `longest` of them. */
export function lastBeatLookup(
  name: string,
  keyBits: number,
  sizes: number[],
  lanes: number,
  longest = Infinity,
): string {
  return lookup(
    name,
    keyBits,
    sizes.map((size) => [Math.log2(size), Math.ceil(Math.min(size, longest) / lanes) - 1]),
  );
}
