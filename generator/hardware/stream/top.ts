import { sum } from '../../math/matrix.js';
import { formatName, inputCoding, outputCoding, type PortFormats } from '../../plan/sample-format.js';
import { render } from '../../template.js';
import type { Bus, Hardware, Port } from '../hardware.js';
import { axisReset, type Reset, styleOf } from '../reset.js';
import { zeroWords } from '../verilog/port-codes.js';
import { busBits, decodedLanes, encodedLanes, paddedBus } from './lanes.js';
import { type CoreStyle, inSeries, type Link, moduleComponent, type Part } from './part.js';

/** What the side signals mean to this core, for the manifest and the datasheet. */
export interface AxisMeanings {
  inputUser: string;
  inputLast: string;
  outputUser: string;
  outputLast: string;
  error?: string;
}

function channelPorts(side: 's' | 'm', link: Link, user: string, last: string): Port[] {
  const [along, against] = side === 's' ? (['input', 'output'] as const) : (['output', 'input'] as const);
  const padded = paddedBus(link);
  const data = `${link.lanes} × ${link.width} ${formatName(link)} bits; lane i is bits [i*${padded.width} +: ${padded.width}]`;
  const padding =
    side === 's'
      ? ', of which the upper bits are ignored'
      : link.format
        ? ', padded with zeros'
        : ', sign-extended';
  const ready = side === 's' ? 'The core takes the beat; a register' : 'The receiver takes the beat';
  const ports: [string, Port['direction'], number, string][] = [
    ['tvalid', along, 1, 'A beat is on offer'],
    ['tready', against, 1, ready],
    ['tdata', along, busBits(padded), data + (padded.width === link.width ? '' : padding) + zeroWords(link)],
    ['tlast', along, 1, last],
    ['tuser', along, link.userBits - 1, user],
  ];
  return ports.map(([name, direction, width, meaning]) => ({
    name: `${side}_axis_${name}`,
    direction,
    width,
    meaning,
  }));
}

function axisPorts(input: Link, output: Link, meanings: AxisMeanings, reset: Reset): Port[] {
  const kind = reset.async ? 'Asynchronous' : 'Synchronous';
  const ports: Port[] = [
    { name: 'aclk', direction: 'input', width: 1, meaning: 'Clock' },
    { name: reset.name, direction: 'input', width: 1, meaning: `${kind} reset, active low` },
    ...channelPorts('s', input, meanings.inputUser, meanings.inputLast),
    ...channelPorts('m', output, meanings.outputUser, meanings.outputLast),
  ];
  return meanings.error
    ? [...ports, { name: 'error', direction: 'output', width: 1, meaning: meanings.error }]
    : ports;
}

const busOf = ({ lanes, width }: Link): Bus => ({ lanes, width });

/**
 * The AXI4-Stream top module around a chain of parts. At both ends the user bits are {tlast, tuser}.
 * The first part must drive `s_ready` from a register.
 */
export function axisTop(
  options: CoreStyle & {
    parts: Part[];
    meanings: AxisMeanings;
    /** The parts carry values, and this module turns them into the ports' codes and back. */
    formats?: PortFormats;
    /** Of a packet, if its last beat may have spare lanes. */
    outputSamples?: number;
    /** A synchronous reset reaches the parts from this one on a clock late, which takes their load off `aresetn`. */
    lateResetFrom?: number;
  },
): Hardware {
  const { top, header, parts, meanings, formats, outputSamples = 0 } = options;
  const reset = axisReset(options.reset);
  const lateResetFrom = reset.async ? Infinity : (options.lateResetFrom ?? Infinity);
  parts.slice(1).forEach(({ role, input }, index) => {
    const { output } = parts[index];
    if (busBits(input) !== busBits(output) || input.userBits !== output.userBits) {
      throw new Error(`${top}: the ports of ${parts[index].role} and ${role} do not match`);
    }
  });
  const [first, last] = [parts[0], parts[parts.length - 1]];
  const input = { lanes: first.input.lanes, ...inputCoding({ ...formats, inputWidth: first.input.width }) };
  const output = {
    lanes: last.output.lanes,
    ...outputCoding({ ...formats, outputWidth: last.output.width }),
  };
  const ports = axisPorts({ ...first.input, ...input }, { ...last.output, ...output }, meanings, reset);
  const firstSpare = outputSamples % output.lanes || output.lanes;
  const hasLateReset = lateResetFrom < parts.length;
  const resetOf = (index: number): string =>
    index < lateResetFrom ? 'rst' : index < parts.length - 1 ? 'late_rst' : 'rst || late_rst';
  const verilog = render('axis/top.v', {
    header: header.trimEnd(),
    top,
    hasLateReset,
    ports: ports.map(({ name, direction, width }) => ({
      name,
      direction: direction.padEnd(6),
      bits: width > 1 || name.endsWith('tuser') ? `[${width - 1}:0] ` : '',
    })),
    source: {
      bits: busBits(first.input),
      userBits: first.input.userBits,
      data: decodedLanes('s_axis_tdata', input),
      padded: paddedBus(input).width > input.width,
    },
    parts: parts.map((part, index) => ({
      module: part.module,
      role: part.role,
      reset: resetOf(index),
      from: parts[index - 1]?.role ?? 'source',
      bits: busBits(part.output),
      userBits: part.output.userBits,
      reportsErrors: part.reportsErrors ?? false,
    })),
    sink: {
      from: last.role,
      data: encodedLanes(`${last.role}_data`, output, (lane) =>
        lane < firstSpare ? undefined : 'm_axis_tlast',
      ),
    },
  });
  return {
    top,
    interface: 'axis',
    ports,
    reset: styleOf(reset),
    input,
    output,
    latency: sum(parts.map((part) => part.latency)),
    parts: parts.map(({ role, module, output, latency, cost }) => ({
      role,
      module,
      output: busOf(output),
      latency,
      cost,
    })),
    ...inSeries([...parts, moduleComponent(top, verilog, { registerBits: Number(hasLateReset) })]),
  };
}
