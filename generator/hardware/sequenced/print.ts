import { bitsFor } from '../../math/integers.js';
import { largest, range, sum } from '../../math/matrix.js';
import { modulo } from '../../math/primes.js';
import { render } from '../../template.js';
import type { Fabric } from '../fabric.js';
import type { StageSummary } from '../hardware.js';
import { definePart, type Link, type Part, type PartName } from '../stream/part.js';
import { statement } from '../verilog/layout.js';
import { memoriesOf, registerBits, type Rom, sumWidths } from './area.js';
import { ACTIONS, type Encoded, storedFields } from './encode.js';
import { listing } from './listing.js';
import { partialCount, treeLevels } from './multiplier.js';
import { bitsOf, chosen, datapathFields } from './print-datapath.js';
import { type Datapath, type Program, programClocks, stagesOf, transfers } from './program.js';

/** A longer program is printed in hexadecimal, without comments. */
const LONGEST_LISTING = 4096;

/** `target` gets the word at `address`, on clocks with `enable`. */
function rom(
  port: { name: string; target: string; address: string; enable: string },
  { fields, inLogic }: Rom,
  fabric: Fabric,
  notes?: ReturnType<typeof listing>,
): string {
  const [bits, depth] = [sum(fields.map((field) => field.bits)), fields[0].values.length];
  const packed = (at: number): bigint =>
    fields.reduce((word, field) => (word << BigInt(field.bits)) | BigInt(field.values[at]), 0n);
  const words = range(depth).map((at) => ({
    at,
    value: `${bits}'h${packed(at)
      .toString(16)
      .padStart(Math.ceil(bits / 4), '0')}`,
    heading: '',
    note: '',
    ...notes?.[at],
  }));
  return render('sequenced/rom.v', {
    ...port,
    bits,
    depth,
    addressBits: bitsFor(depth - 1),
    words,
    // An ASIC flow ignores initial values.
    asCase: !fabric.block,
    inLogic,
  }).trimEnd();
}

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

export interface UnitRequest {
  program: Program;
  encoded: Encoded;
  datapath: Datapath;
  fabric: Fabric;
  modes: number;
  input: Link;
  outputWidth: number;
}

function stageSummaries(program: Program, datapath: Datapath): StageSummary[] {
  const { multiplier, wordBits, rounds } = datapath;
  const widths = sumWidths(program, datapath);
  return [
    { name: 'multiplier', adders: partialCount(multiplier) - 1, widestWire: wordBits + multiplier.sliceBits },
    { name: 'accumulator', adders: 1, widestWire: widths.sum },
    { name: 'rounding', adders: Number(rounds), widestWire: widths.result },
  ];
}

/** One unit as a part of a stream: a word a beat in, and a word a beat out. It passes `user` on, and makes no `last`. */
export function unitPart(name: PartName, request: UnitRequest): Part {
  const { program, encoded, datapath, fabric, modes, input, outputWidth } = request;
  const { wordBits, multiplier } = datapath;
  const { fields, table, addressBits, words } = encoded;
  const stored = storedFields(encoded);
  const [steps, stepBits] = [fields.ends.values.length, sum(stored.map(([, { bits }]) => bits))];
  const roms = memoriesOf(encoded, datapath, fabric);
  const stages = stagesOf(datapath);
  const has = (field: string): boolean => fields[field].constant !== 0;
  const varies = (field: string): boolean => fields[field].constant === undefined;

  let low = stepBits;
  const isNamed = (field: string): boolean =>
    varies(field) || ['from', 'to', 'weight', 'onto', 'ends'].includes(field) || has(field);
  const decoded = Object.entries(fields)
    .filter(([field]) => isNamed(field))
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
    .filter(([field]) => isNamed(field))
    .map(([field, clocks]) => ({
      field,
      bits: fields[field].bits,
      clocks,
      total: (clocks + 1) * fields[field].bits,
      first: field === 'to' ? address(encoded, 'to') : `step_${field}`,
    }));
  const modeBits = bitsFor(modes - 1);
  const blanks = [
    ...(has('held') ? ['forgotten'] : []),
    ...(has('mode') ? [`(only_mode != ${fields.mode.bits}'d0 && only_mode != mode)`] : []),
  ];
  const [loads, unloads] = [transfers(program, 'load'), transfers(program, 'unload')];
  const clocks = programClocks(program, datapath);
  const summaries = stageSummaries(program, datapath);
  const listed = steps <= LONGEST_LISTING ? listing(program) : undefined;
  const shared = { negate: has('negate'), blank: blanks.join(' || ') };

  return definePart(name, {
    template: 'sequenced/unit.v',
    fields: {
      ...shared,
      clocks,
      loads,
      unloads,
      words,
      wordBits,
      addressBits,
      sliceBits: multiplier.sliceBits,
      userBits: input.userBits - 1,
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
      held: has('held'),
      latches: has('latched'),
      mode: has('mode') && {
        bits: fields.mode.bits,
        // A mode past the last counts as 0, and the field counts from 1.
        value: range(modes)
          .reverse()
          .map((mode) => {
            const own = `${fields.mode.bits}'d${mode < largest(fields.mode.values) ? mode + 1 : 0}`;
            return mode === 0 ? own : `user[${modeBits - 1}:0] == ${modeBits}'d${mode} ? ${own} : `;
          })
          .join(''),
      },
      programRom: rom(
        { name: 'steps', target: 'step', address: 'next_pc', enable: 'rst || go' },
        roms.steps,
        fabric,
        listed,
      ),
      tableRom:
        !!roms.weights &&
        rom({ name: 'weights', target: 'code', address: 'weight', enable: '' }, roms.weights, fabric),
      datapath: render('sequenced/datapath.v', { ...shared, ...datapathFields(program, encoded, datapath) })
        .trimEnd()
        .split('\n')
        .flatMap((line) =>
          line.includes('//')
            ? line
            : statement(line.trimStart()).map((part) => line.slice(0, line.search(/\S|$/)) + part),
        )
        .join('\n'),
      loaded: bitsOf('s_data', input.width, 0, wordBits),
      unloaded: bitsOf('word', wordBits, 0, outputWidth),
    },
    input,
    output: { ...input, width: outputWidth },
    latency: clocks - unloads,
    departures(arrivals) {
      let free = -Infinity;
      return range(arrivals.length / loads).flatMap((vector) => {
        const loaded = arrivals
          .slice(vector * loads, (vector + 1) * loads)
          .reduce((last, clock) => Math.max(last + 1, clock), free - 1);
        free = loaded + clocks - loads + 1;
        return range(unloads).map((beat) => free - unloads + beat);
      });
    },
    cost: {
      adders: sum(summaries.map(({ adders }) => adders)),
      depth: treeLevels(multiplier) + 1 + Number(datapath.rounds),
      registerBits: registerBits(program, encoded, datapath),
      memoryBits: words * wordBits + steps * stepBits + (table?.length ?? 0) * multiplier.sliceBits,
      multipliers: multiplier.tiles?.length ?? 0,
    },
    stages: summaries,
  });
}
