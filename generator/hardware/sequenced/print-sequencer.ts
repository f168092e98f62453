import { bitsFor } from '../../math/integers.js';
import { largest, range, sum } from '../../math/matrix.js';
import { modulo } from '../../math/primes.js';
import { modeWidth } from '../verilog/decoders.js';
import { statement } from '../verilog/layout.js';
import { ACTIONS, type Encoded, isUsed, storedFields } from './encode.js';
import { chosen } from './print-datapath.js';
import { type Datapath, type Program, stagesOf } from './program.js';

/** A test for these blocks, which are in order. */
function isOneOf(blocks: number[], blockBits: number): string {
  const number = (block: number): string => `${blockBits}'d${block}`;
  return blocks
    .filter((block) => !blocks.includes(block - 1))
    .flatMap((first) => {
      const run = blocks.filter(
        (block, at) => block - first === at - blocks.indexOf(first) && block >= first,
      );
      const last = run[run.length - 1];
      if (run.length < 3) return run.map((block) => `block == ${number(block)}`);
      const bounds = [
        first > 0 && `block >= ${number(first)}`,
        last < 2 ** blockBits - 1 && `block <= ${number(last)}`,
      ];
      return bounds.filter(Boolean).join(' && ');
    })
    .join(' || ');
}

/** A value for each block, or for none if it does not matter, as an expression of `block`. */
function byBlock(values: (string | undefined)[], blockBits: number): string {
  const used = [...new Set(values.filter((value) => value !== undefined))];
  const blocksOf = (value: string): number[] =>
    range(values.length).filter((block) => values[block] === value);
  used.sort((a, b) => blocksOf(a).length - blocksOf(b).length);
  const cases = used.map((value, at) =>
    at < used.length - 1 ? `${isOneOf(blocksOf(value), blockBits)} ? ${value} :` : value,
  );
  return cases.length > 2
    ? cases
        .flatMap((line) => statement(line))
        .map((line) => `\n    ${line}`)
        .join('')
    : ` ${cases.join(' ')}`;
}

function loopFields(program: Program, { advances, addressBits, fields }: Encoded): object | false {
  const levels = range(largest(program.map(({ loops }) => loops.length)));
  if (levels.length === 0) return false;
  const blockBits = bitsFor(program.length - 1);
  const counters = levels.map((level) => {
    const lasts = program.map(({ loops }) => (loops[level] ?? 1) - 1);
    const bits = bitsFor(largest(lasts));
    return {
      level,
      bits,
      last: byBlock(
        lasts.map((last) => `${bits}'d${last}`),
        blockBits,
      ),
      inner: range(level),
    };
  });
  const pointers = Object.entries(advances).flatMap(([kind, all]) =>
    all.map((blocks, index) => {
      const bits = kind === 'word' ? addressBits : fields.weight.bits;
      const text = (gains: number[]): string | undefined => {
        const values = gains.map((gain) => `${bits}'d${modulo(gain, 2 ** bits)}`);
        const own = values.slice(0, values.findLastIndex((value) => value !== values.at(-1)) + 2);
        if (own.length < 2) return own[0];
        return `(${own.map((value, level) => (level < own.length - 1 ? `!ends${level} ? ${value} : ` : value)).join('')})`;
      };
      const steps = blocks.map(text);
      return {
        name: `${kind}_pointer${index}`,
        bits,
        advance: steps.some(Boolean) ? byBlock(steps, blockBits) : ` ${bits}'d0`,
      };
    }),
  );
  return { blockBits, counters, pointers };
}

/** The step's own number, and the pointer that it names. */
function address({ fields, choices }: Encoded, port: 'from' | 'to' | 'weight'): string {
  const [by, kind] = [`${port}_by` as const, port === 'weight' ? port : 'word'];
  const options = choices[by].map((pointer) =>
    pointer === 0
      ? `${fields[port].bits}'d0`
      : `${pointer < 0 ? '~' : ''}${kind}_pointer${Math.abs(pointer) - 1}`,
  );
  if (choices[by].every((pointer) => pointer === 0)) return `step_${port}`;
  return `step_${port} + ${options.length > 1 ? `(${chosen(`step_${by}`, fields[by].bits, options)})` : options[0]}`;
}

/** The template reads these even where they are always zero. */
const ALWAYS_NAMED = ['from', 'to', 'weight', 'onto', 'ends'];

/** The `mode` field counts from 1, and a mode past the last counts as 0. */
function modeOfUser({ fields }: Encoded, modes: number): string {
  const modeBits = modeWidth(modes);
  const cases = range(modes).map((mode) => {
    const own = `${fields.mode.bits}'d${mode < largest(fields.mode.values) ? mode + 1 : 0}`;
    return mode === 0 ? own : `user[${modeBits - 1}:0] == ${modeBits}'d${mode} ? ${own} : `;
  });
  return cases.reverse().join('');
}

/** What templates/sequenced/unit.v needs to fetch and decode steps, and to carry their fields to where they are due. */
export function sequencerFields(
  program: Program,
  encoded: Encoded,
  datapath: Datapath,
  modes: number,
): object {
  const { fields, addressBits } = encoded;
  const steps = fields.ends.values.length;
  const stepBits = sum(storedFields(encoded).map(([, { bits }]) => bits));
  const stages = stagesOf(datapath);
  const isNamed = ([field]: [string, unknown]): boolean =>
    isUsed(fields[field]) || ALWAYS_NAMED.includes(field);

  let low = stepBits;
  const decoded = Object.entries(fields)
    .filter(isNamed)
    .map(([field, { bits, constant }]) => ({
      field,
      bits,
      value: constant === undefined ? `step[${low - 1}:${(low -= bits)}]` : `${bits}'d${constant}`,
    }));
  // Each is needed so many clocks after its step.
  const due = {
    onto: stages.product,
    tap: stages.sum,
    rounding: stages.sum,
    clip: stages.write - 1,
    to: stages.write,
    negate: 1,
    latched: 1,
  };
  const lines = Object.entries(due)
    .filter(isNamed)
    .map(([field, clocks]) => ({
      field,
      bits: fields[field].bits,
      clocks,
      total: (clocks + 1) * fields[field].bits,
      first: field === 'to' ? address(encoded, 'to') : `step_${field}`,
    }));
  return {
    addressBits,
    pcBits: bitsFor(steps - 1),
    lastStep: steps - 1,
    stepBits,
    actionBits: fields.action.bits,
    actions: Object.fromEntries(ACTIONS.map((action, code) => [action, code])),
    tapBits: fields.tap.bits,
    weightBits: fields.weight.bits,
    latency: stages.write,
    decoded,
    lines,
    loops: loopFields(program, encoded),
    from: address(encoded, 'from'),
    weight: address(encoded, 'weight'),
    held: isUsed(fields.held),
    latches: isUsed(fields.latched),
    mode: isUsed(fields.mode) && { bits: fields.mode.bits, value: modeOfUser(encoded, modes) },
  };
}
