import { logicLuts } from '../../adders/estimate.js';
import { adderDepth, type RangedGraph } from '../../adders/graph/graph.js';
import { datapathRegisterBits } from '../../adders/graph/netlist.js';
import { earliestSchedule } from '../../adders/schedule.js';
import type { Kernel } from '../../plan/design.js';
import { FOLDING_FABRICS, memoryArea } from '../fabric.js';
import type { Form, KernelSlot } from '../form.js';
import type { Bus } from '../hardware.js';
import { type HardwareSettings, printGraph } from '../parallel/kernel.js';
import { innerStyle } from '../reset.js';
import { packetBuffer } from '../stream/buffer.js';
import { kernelPart, modeBits } from '../stream/kernel-part.js';
import { busBits } from '../stream/lanes.js';
import { type Part, type PartName, partName } from '../stream/part.js';
import { gather, scatter } from '../stream/regroup.js';
import { skidBuffer } from '../stream/skid.js';
import { outputWidthOf } from '../verilog/module.js';
import { serialDatapath } from './datapath.js';
import { resultsOf, wordBits } from './demand.js';

/** Inverters and sign extension, which `logicLuts` leaves out. */
const PARALLEL_OVERHEAD = 1.1;

/** The digit-serial forms of a graph that meet a rate, and its parallel one. */
export function graphForms(
  graph: RangedGraph,
  kernel: Kernel,
  slot: KernelSlot,
  settings: HardwareSettings,
): Form[] {
  const { input, source } = slot;
  const fabric = FOLDING_FABRICS[settings.target];
  const name = (role: string): PartName => partName(settings, slot.prefix + role);
  const output = { lanes: slot.outputLanes, width: outputWidthOf(graph, kernel) };
  const whole = { ...input, lanes: graph.inputs };
  const [inputBeats, outputBeats] = [
    Math.ceil(graph.inputs / input.lanes),
    Math.ceil(graph.outputs.length / output.lanes),
  ];
  const beats = Math.max(inputBeats, outputBeats);
  const depth = adderDepth(graph);

  /** What brings a whole vector in one beat, in so many clocks. */
  const gathering = (clocks: number): Pick<Form, 'area' | 'parts'> => {
    const registered = source === 'port' && clocks > inputBeats;
    const [skids, gathers] = [source === 'port' && !registered, registered || input.lanes !== graph.inputs];
    return {
      area:
        Number(skids) * busBits(input) * (1 + fabric.flipFlop) +
        Number(gathers) * busBits(whole) * fabric.flipFlop,
      parts: () => [
        ...(skids ? [skidBuffer(name('skid'), input)] : []),
        ...(gathers ? [gather(name('gather'), input, graph.inputs, registered)] : []),
      ],
    };
  };
  const buffering: Pick<Form, 'area' | 'parts'> =
    source === 'buffer'
      ? { area: 0, parts: () => [] }
      : {
          area: memoryArea(fabric, busBits(input), 2 * inputBeats),
          parts: () => [packetBuffer(name('buffer'), input, { banks: 2, rows: 1, columns: inputBeats })],
        };

  const serial = (clocks: number, entry: Pick<Form, 'area' | 'parts'>, port: Bus): Form => {
    const { area, digit, part } = serialDatapath(
      { graph, input: { lanes: port.lanes, width: port.width }, output, clocks },
      settings,
    );
    return {
      area: entry.area + area,
      clocks,
      depth,
      digit,
      parts: () => [...entry.parts(), part(name('datapath'), input.userBits)],
    };
  };

  const parallel = (): Form => {
    const clocks = source === 'port' && slot.clocks > inputBeats ? Math.max(beats, inputBeats + 1) : beats;
    const entry = gathering(clocks);
    const registers = datapathRegisterBits(graph, earliestSchedule(graph, settings.pipeline));
    const scattering = outputBeats > 1 ? graph.outputs.length * output.width * (1 + fabric.flipFlop) : 0;
    const parts = (): Part[] => {
      const core = printGraph(graph, kernel, {
        ...settings,
        top: `${settings.top}_${slot.prefix}datapath`,
        reset: innerStyle(settings.reset),
      });
      const mode = { expression: `s_user[${modeBits(core) - 1}:0]` };
      const flow = kernelPart(name('flow'), { core, userBits: input.userBits, mode });
      return [...entry.parts(), flow, scatter(name('scatter'), flow.output, output.lanes)];
    };
    return {
      area: entry.area + PARALLEL_OVERHEAD * logicLuts(graph) + fabric.flipFlop * registers + scattering,
      clocks,
      depth,
      parts,
    };
  };

  // The shortest frame for the narrowest digit, and the next power of two, whose corner turns are smaller. Where it
  // can, a frame gives each output beat the same number of clocks.
  const bits = wordBits(graph, resultsOf(graph, output.width));
  const least = Math.max(2, beats, Math.ceil(bits / Math.ceil(bits / slot.clocks)));
  const even = [least, 2 ** Math.ceil(Math.log2(least))].map((clocks) => beats * Math.ceil(clocks / beats));
  const frames = least > slot.clocks ? [] : [...new Set(even.map((clocks) => Math.min(clocks, slot.clocks)))];
  return [
    ...(inputBeats > 1 ? frames.map((clocks) => serial(clocks, buffering, input)) : []),
    ...frames.slice(0, 1).map((clocks) => serial(clocks, gathering(clocks), whole)),
    // A product of two signals would be a multiplier there.
    ...(frames.length > 0 && graph.nodes.some(({ op }) => op === 'product') ? [] : [parallel()]),
  ];
}
