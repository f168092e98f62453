import { adderDepth } from '../../adders/graph/graph.js';
import { range } from '../../math/matrix.js';
import { FOLDING_FABRICS } from '../fabric.js';
import type { StageSummary } from '../hardware.js';
import type { HardwareSettings } from '../parallel/kernel.js';
import { busBits } from '../stream/lanes.js';
import { definePart, type Part, type PartName } from '../stream/part.js';
import { circuitLuts, delayArea } from './area.js';
import type { Circuit } from './circuit.js';
import { delayLines } from './delay-lines.js';
import { fold, type FoldRequest } from './fold.js';
import { withPolarity } from './polarity.js';
import { printCircuit } from './print.js';
import { proveFolding } from './proof.js';
import { retimed } from './retime.js';

/** A folded core always has registers, so `--pipeline 0` and long chains count as this. */
const MOST_LEVELS = 4;

/** A folded graph that is timed, but not yet proven or printed. */
export interface SerialDatapath {
  /** In LUTs, roughly. */
  area: number;
  digit: number;
  part(name: PartName, userBits: number): Part;
}

function stageSummaries({ cells }: Circuit): StageSummary[] {
  return cells.map(({ stage, bits, sum }) => ({
    name: stage,
    adders: Number(!!sum),
    widestWire: bits.length,
  }));
}

export function serialDatapath(
  ports: Omit<FoldRequest, 'spacing' | 'fabric'>,
  { target, pipeline, effort }: HardwareSettings,
): SerialDatapath {
  const { graph, input, output, clocks } = ports;
  const fabric = FOLDING_FABRICS[target];
  const [inputBeats, outputBeats] = [
    Math.ceil(graph.inputs / input.lanes),
    Math.ceil(graph.outputs.length / output.lanes),
  ];
  // A stall stops the whole frame, so a slow sink would lose time on beats that came in a burst.
  const spacing = Math.floor(clocks / outputBeats);
  const request = { ...ports, spacing, fabric };
  const timed = retimed(fold(request), Math.min(pipeline || MOST_LEVELS, MOST_LEVELS), effort);
  const lines = delayLines(timed, fabric.ramWidth);

  const part = (name: PartName, userBits: number): Part => {
    const circuit =
      fabric.bareCarryChain && timed.digit > 1 ? { ...timed, ...withPolarity(timed, effort) } : timed;
    proveFolding(request, circuit);
    const framing = { inputBeats, outputBeats, spacing, inputBits: busBits(input), userBits: userBits - 1 };
    const { fields, ...cost } = printCircuit(circuit, lines, framing);
    // One clock wakes the core, and one is the output's register.
    const latency = circuit.times[circuit.cells.length - 1] + 2;
    return definePart(name, {
      template: 'serial/datapath.v',
      fields,
      input: { ...input, userBits },
      output: { ...output, userBits },
      latency,
      departures(arrivals) {
        let frame = -1;
        return range(arrivals.length / inputBeats).flatMap((vector) => {
          frame = Math.max(frame + 1, Math.ceil((arrivals[vector * inputBeats] - arrivals[0] - 1) / clocks));
          return range(outputBeats).map((beat) => arrivals[0] + frame * clocks + latency + beat * spacing);
        });
      },
      cost: { ...cost, adders: circuit.cells.filter((cell) => cell.sum).length, depth: adderDepth(graph) },
      stages: stageSummaries(circuit),
    });
  };
  return {
    area: circuitLuts(timed, fabric) + delayArea(lines, fabric) + busBits(output),
    digit: timed.digit,
    part,
  };
}
