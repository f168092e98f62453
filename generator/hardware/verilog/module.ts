import { countCells } from '../../adders/cells.js';
import { adderCount, type RangedGraph, type Term, termWidth } from '../../adders/graph/graph.js';
import { datapathRegisterBits, type Netlist } from '../../adders/graph/netlist.js';
import { netsOf } from '../../adders/graph/nets.js';
import { largest, sum } from '../../math/matrix.js';
import type { Kernel } from '../../plan/design.js';
import { formatName, inputCoding, outputCoding, type PortFormats } from '../../plan/sample-format.js';
import { render } from '../../template.js';
import type { Bus, Hardware, Port, StageSummary, Target } from '../hardware.js';
import { plainReset, type Reset, resetWords, styleOf } from '../reset.js';
import type { CoreStyle } from '../stream/part.js';
import { BodyPrinter } from './cycle.js';
import { modeWidth } from './decoders.js';
import { comment, statement } from './layout.js';
import { zeroWords } from './port-codes.js';
import type { RomRule } from './tables.js';
import { bitRange, complement, concatenation } from './wires.js';

/** A module with no `reset` is combinational. */
function plainPorts(
  input: Bus,
  output: Bus,
  reset: Reset | undefined,
  isLate: boolean,
  modes?: string[],
): Port[] {
  const lanes = (bus: Bus): string =>
    `${bus.lanes} ${formatName(bus)} lanes of ${bus.width} bits; lane 0 is bits ${bus.width - 1}:0${zeroWords(bus)}`;
  const bit = (name: string, meaning: string, direction: Port['direction'] = 'input'): Port[] =>
    reset ? [{ name, direction, width: 1, meaning }] : [];
  const types =
    modes &&
    (modes.length <= 4
      ? modes.map((mode, value) => `${value} ${mode}`).join(', ')
      : `one of ${modes.length} modes`);
  return [
    ...bit('clk', 'rising edge'),
    ...(reset ? bit(reset.name, `${resetWords(reset)}; acts whatever ce is`) : []),
    ...bit('ce', 'low freezes the core'),
    ...bit('in_valid', 'a vector enters on this clock'),
    ...(modes
      ? [
          {
            name: 'in_type',
            direction: 'input' as const,
            width: modeWidth(modes.length),
            meaning: `${types}; any other value acts as 0`,
          },
        ]
      : []),
    {
      name: 'in_data',
      direction: 'input',
      width: input.lanes * input.width,
      meaning: lanes(input) + (isLate ? '; one clock after in_valid and in_type' : ''),
    },
    ...bit('out_valid', 'out_data holds a result', 'output'),
    { name: 'out_data', direction: 'output', width: output.lanes * output.width, meaning: lanes(output) },
  ];
}

/** The lines of a module's port list, aligned, each with its meaning. */
export function portLines(ports: Port[]): string[] {
  const ranges = ports.map(({ name, width }) =>
    width > 1 || /data|type/.test(name) ? bitRange(width - 1) : '',
  );
  const [rangeWidth, nameWidth] = [ranges, ports.map((port) => port.name)].map((texts) =>
    largest(texts.map((text) => text.length)),
  );
  return ports.map(({ name, direction, meaning }, index) => {
    const declared = `${name}${index < ports.length - 1 ? ',' : ''}`.padEnd(nameWidth + 1);
    return `${direction.padEnd(6)} wire ${ranges[index].padStart(rangeWidth)} ${declared}  ${comment([meaning]).replaceAll('\n//', '')}`;
  });
}

function stageSummaries({ graph, widths }: Netlist): StageSummary[] {
  const stages = new Map<string, StageSummary>();
  graph.nodes.forEach((node, index) => {
    if (node.operands.length === 0) return;
    const { adders, widestWire } = stages.get(node.stage) ?? { adders: 0, widestWire: 0 };
    stages.set(node.stage, {
      name: node.stage,
      adders: adders + adderCount([node]),
      widestWire: Math.max(widestWire, widths[index]),
    });
  });
  return [...stages.values()];
}

export function outputWidthOf(graph: RangedGraph, { outputWidth }: Kernel): number {
  return (
    outputWidth ??
    largest(
      graph.outputs.map((term) => termWidth(graph, term)),
      2,
    )
  );
}

/** Prints a netlist as one Verilog-2001 module with plain ports. Only a top module has `formats`. */
export function printModule(
  netlist: Netlist,
  kernel: Kernel,
  { top, header, reset: style, formats, target }: CoreStyle & { formats?: PortFormats; target?: Target },
  inBlock: RomRule = () => false,
): Hardware {
  const { graph, schedule, polarity } = netlist;
  const { latency } = schedule;
  const { modes } = kernel.plan;
  const input = { lanes: graph.inputs, ...inputCoding({ ...formats, inputWidth: kernel.inputWidth }) };
  const output = {
    lanes: graph.outputs.length,
    ...outputCoding({ ...formats, outputWidth: outputWidthOf(graph, kernel) }),
  };
  const stateful = graph.nodes.some((node) => node.op === 'delay');
  const clocked = latency > 0 || stateful;
  const reset = clocked ? plainReset(style) : undefined;
  const ports = plainPorts(input, output, reset, !!schedule.inputCycle, modes);

  const { wires, decoders, cycles, roms } = new BodyPrinter(netlist, modes ?? [], inBlock, input);
  const codeOf = (term: Term): string => {
    const bits = (low: number, count: number): string => wires.bits(term, latency, low, count);
    const sign = output.width - 1;
    return output.format ? concatenation([complement(bits(sign, 1)), bits(0, sign)]) : bits(0, output.width);
  };
  const outputs = graph.outputs.map((term, lane) => ({
    lane,
    offset: lane * output.width,
    width: output.width,
    value: codeOf(term),
  }));
  const unread = [...(modes && decoders.lastCycle < 0 ? ['in_type'] : []), ...wires.unread()];

  const text = render('core.v', {
    header,
    top,
    ports: portLines(ports),
    complemented: polarity.complemented.includes(true) || polarity.storedInverted.flat().includes(true),
    fenced: netlist.fenced?.includes(true),
    clocked,
    reset,
    pipelined: latency > 0 && {
      latency,
      last: latency - 1,
      shifted: latency === 1 ? 'in_valid' : `{valid${bitRange(latency - 2)}, in_valid}`,
    },
    cycles,
    outputs,
    unread: unread.length === 0 ? [] : statement(`wire unused_bits = &{1'b0, ${unread.join(', ')}};`),
  });
  const controlBits = latency + Math.max(decoders.lastCycle, 0) * decoders.width;
  // What a product takes is up to synthesis.
  const isCountable = target === 'ice40' && !graph.nodes.some((node) => node.op === 'product');
  const cells = isCountable && countCells(netsOf(graph), schedule, polarity);
  return {
    top,
    files: { [`${top}.v`]: text },
    interface: clocked ? 'plain' : 'combinational',
    ports,
    ...(reset && { reset: styleOf(reset) }),
    input,
    output,
    latency,
    cost: {
      adders: adderCount(graph.nodes),
      depth: netlist.depth,
      registerBits: datapathRegisterBits(graph, schedule) + controlBits,
      ...(cells && { luts: cells.luts, logicCells: cells.logicCells + controlBits }),
      ...(roms.length > 0 && {
        memoryBits: sum(roms.map(({ width, words }) => width * words.length)),
        memories: roms.length,
      }),
    },
    stages: stageSummaries(netlist),
  };
}
