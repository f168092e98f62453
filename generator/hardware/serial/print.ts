import { bitsFor, isPowerOfTwo } from '../../math/integers.js';
import { largest, range, sum } from '../../math/matrix.js';
import { counted } from '../../messages.js';
import { statement } from '../verilog/layout.js';
import { bitRange, complement } from '../verilog/wires.js';
import { aged, type Cell, LOW, tap, type Tap, type TimedCircuit } from './circuit.js';
import { type DelayLines, flipFlopsOf } from './delay-lines.js';
import { runsOf, Vectors } from './expressions.js';
import { Sequencing } from './sequencing.js';

/** A stage's lines: its declarations, and the assignments of its always block. */
interface Section {
  title: string;
  lines: string[];
  updates: string[];
}

/** The fields of `serial/datapath.v`, and what they cost. */
export interface PrintedCircuit {
  fields: object;
  registerBits: number;
  memoryBits: number;
  memories: number;
}

/** The beats of a vector on each port, and the bits of its `tuser`. */
export interface Framing {
  inputBeats: number;
  outputBeats: number;
  /** The clocks from one output beat to the next. */
  spacing: number;
  inputBits: number;
  userBits: number;
}

const vectorOf = (width: number): string => (width > 1 ? `${bitRange(width - 1)} ` : '');
const bare = (expression: string): string => expression.replace(/^\((.*)\)$/, '$1');

function printCell(cell: Cell, time: number, past: Tap[], vectors: Vectors, section: Section): void {
  const { name, bits, sum: adder } = cell;
  const note = `@${time}${cell.note ? ` ${cell.note}` : ''}`;
  const { lines, updates } = section;
  const width = bits.length;
  if (past.length > 0) lines.push(`reg ${vectorOf(past.length)}${name}_past;`);
  if (adder) {
    const operands = [bits, adder.addend].map((operand) => vectors.print([...operand, LOW]));
    const total = `${operands.join(' + ')} + {${width}'b0, ${name}_carry}`;
    const carry = complement(vectors.slice(name, width, 1), adder.inverted);
    lines.push(
      `reg ${name}_carry;`,
      ...statement(`wire ${vectorOf(width + 1)}${name} = ${adder.inverted ? `~(${total})` : total};`, note),
    );
    updates.push(`${name}_carry <= ${vectors.print([adder.last])} ? 1'b${Number(adder.carry)} : ${carry};`);
  } else {
    lines.push(...statement(`wire ${vectorOf(width)}${name} = ${bare(vectors.print(bits))};`, note));
  }
  if (past.length > 0)
    updates.push(...statement(`${name}_past <= ${vectors.print(past.map((one) => aged(one, -1)))};`));
}

/** Prints a timed circuit, stage by stage, with its control. */
export function printCircuit(
  circuit: TimedCircuit,
  { registers, banks }: DelayLines,
  framing: Framing,
): PrintedCircuit {
  const { cells, times, clocks, digit, bits } = circuit;
  const { inputBeats, outputBeats, spacing, userBits } = framing;
  const sequencing = new Sequencing(clocks, userBits);
  const vectors = new Vectors(sequencing);
  vectors.declare('s_data', framing.inputBits);
  cells.forEach(({ name, bits: lanes, sum: adder }, cell) => {
    vectors.declare(
      name,
      lanes.length + Number(!!adder),
      lanes.map((_, lane) => tap(cell, lane)),
    );
    vectors.declare(`${name}_past`, registers[cell].length, registers[cell]);
  });
  banks.forEach(({ taps }, index) => vectors.declare(`ram${index}_out`, taps.length, taps));

  const sections = runsOf(
    range(cells.length),
    (cell, [first]) => cells[cell].stage === cells[first].stage,
  ).map((run) => {
    const section: Section = { title: cells[run[0]].stage, lines: [], updates: [] };
    for (const cell of run) printCell(cells[cell], times[cell], registers[cell], vectors, section);
    return section;
  });
  const rams = banks.map(({ length, taps }, index) => ({
    name: `ram${index}`,
    width: taps.length,
    length,
    lag: length - 1,
    addressBits: bitsFor(length - 1),
    depth: 2 ** bitsFor(length - 1),
    input: statement(
      `wire ${vectorOf(taps.length)}ram${index}_in = ${vectors.print(taps.map((one) => aged(one, -length)))};`,
    ),
  }));

  const last = cells.length - 1;
  const leaves = times[last] + 1;
  const ends = {
    first: sequencing.during(0),
    last: sequencing.during(-1),
    taking: inputBeats > 1 && sequencing.liveDuring(0, inputBeats),
    valid: sequencing.liveDuring(leaves, outputBeats, spacing),
    user: `{${sequencing.during(leaves + (outputBeats - 1) * spacing)}, ${sequencing.carried('user', leaves)}}`,
    data: vectors.print(registers[last]),
  };
  const [live, fresh, user] = (['live', 'fresh', 'user'] as const).map((what) => sequencing.chain(what));
  const timings = sequencing.timingRegisters();
  const phaseBits = timings.some(({ table }) => table) ? sequencing.phaseBits : 0;
  const positionBits = largest(rams.map(({ addressBits }) => addressBits));
  const fields = {
    clocks,
    digit: counted(digit, 'bit'),
    bits,
    userBits,
    ends,
    phase: phaseBits > 0 && { bits: phaseBits, wraps: isPowerOfTwo(clocks) },
    timings,
    timingNames: statement(`reg ${timings.map(({ name }) => name).join(', ')};`),
    live,
    busy: statement(`wire busy = ${live.map(({ name }) => name).join(' || ')};`),
    fresh,
    carried: [...fresh, ...user],
    user,
    conditions: [...sequencing.conditions].flatMap(([name, value]) => statement(`wire ${name} = ${value};`)),
    sections,
    rams,
    positionBits,
    unread: statement(`wire unused_bits = &{1'b0, ${['s_user', ...vectors.unread()].join(', ')}};`),
  };
  const controlBits =
    3 + phaseBits + positionBits + timings.length + live.length + fresh.length + user.length * userBits;
  const skidBits = registers[last].length + userBits + 1;
  return {
    fields,
    registerBits:
      flipFlopsOf({ registers, banks }) + cells.filter((cell) => cell.sum).length + controlBits + skidBits,
    memoryBits: sum(rams.map(({ width, depth }) => width * depth)),
    memories: rams.length,
  };
}
