import { range, sum } from '../../math/matrix.js';
import { render } from '../../template.js';
import type { Fabric } from '../fabric.js';
import type { StageSummary } from '../hardware.js';
import { definePart, type Link, type Part, type PartName, partReset } from '../stream/part.js';
import { statement } from '../verilog/layout.js';
import { memoriesOf, registerBits, sumWidths } from './area.js';
import { type Encoded, isUsed } from './encode.js';
import { listing } from './listing.js';
import { partialCount, treeLevels } from './multiplier.js';
import { bitsOf, datapathFields } from './print-datapath.js';
import { romText } from './print-rom.js';
import { sequencerFields } from './print-sequencer.js';
import { type Datapath, type Program, programClocks, transfers } from './program.js';

/** A longer program is printed in hexadecimal, without comments. */
const LONGEST_LISTING = 4096;

export interface UnitRequest {
  program: Program;
  encoded: Encoded;
  datapath: Datapath;
  fabric: Fabric;
  modes: number;
  input: Link;
  outputWidth: number;
}

/** Adders on a unit's longest path: the multiplier's tree, the accumulator and the rounding. */
export function unitDepth({ multiplier, rounds }: Datapath): number {
  return treeLevels(multiplier) + 1 + Number(rounds);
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

/** Breaks the long statements, each at its own indent. */
const wrappedLines = (text: string): string =>
  text
    .trimEnd()
    .split('\n')
    .flatMap((line) =>
      line.includes('//')
        ? line
        : statement(line.trimStart()).map((part) => line.slice(0, line.search(/\S|$/)) + part),
    )
    .join('\n');

/** A vector's words leave at the end of its program, which starts when the last has come and the unit is free. */
function departuresOf(arrivals: number[], loads: number, unloads: number, clocks: number): number[] {
  let free = -Infinity;
  return range(arrivals.length / loads).flatMap((vector) => {
    const loaded = arrivals
      .slice(vector * loads, (vector + 1) * loads)
      .reduce((last, clock) => Math.max(last + 1, clock), free - 1);
    free = loaded + clocks - loads + 1;
    return range(unloads).map((beat) => free - unloads + beat);
  });
}

/** One unit as a part of a stream: a word a beat in, and a word a beat out. It passes `user` on, and makes no `last`. */
export function unitPart(name: PartName, request: UnitRequest): Part {
  const { program, encoded, datapath, fabric, modes, input, outputWidth } = request;
  const { wordBits, multiplier } = datapath;
  const { fields, words } = encoded;
  const roms = memoriesOf(encoded, datapath, fabric);
  const [loads, unloads] = [transfers(program, 'load'), transfers(program, 'unload')];
  const clocks = programClocks(program, datapath);
  const summaries = stageSummaries(program, datapath);
  const notes = fields.ends.values.length <= LONGEST_LISTING ? listing(program) : undefined;
  const blanks = [
    isUsed(fields.held) && 'forgotten',
    isUsed(fields.mode) && `(only_mode != ${fields.mode.bits}'d0 && only_mode != mode)`,
  ];
  const shared = { negate: isUsed(fields.negate), blank: blanks.filter(Boolean).join(' || ') };
  const { async } = partReset(name);
  // High on the clock that fetches the first step.
  const restart = async ? 'restart' : 'rst';
  const ports = {
    steps: { name: 'steps', target: 'step', address: 'next_pc', enable: `${restart} || go` },
    weights: { name: 'weights', target: 'code', address: 'weight', enable: '' },
  };
  const [{ lift = 0 }] = program;
  const sample = bitsOf('s_data', input.width, 0, wordBits - lift);
  const romFields = [...roms.steps.fields, ...(roms.weights?.fields ?? [])];

  return definePart(name, {
    template: 'sequenced/unit.v',
    fields: {
      ...shared,
      ...sequencerFields(program, encoded, datapath, modes),
      restart,
      clocks,
      loads,
      unloads,
      words,
      wordBits,
      sliceBits: multiplier.sliceBits,
      userBits: input.userBits - 1,
      programRom: romText(ports.steps, roms.steps, fabric, notes),
      tableRom: !!roms.weights && romText(ports.weights, roms.weights, fabric),
      datapath: wrappedLines(
        render('sequenced/datapath.v', { ...shared, ...datapathFields(program, encoded, datapath) }),
      ),
      loaded: lift === 0 ? sample : `{${sample}, ${lift}'d0}`,
      unloaded: bitsOf('word', wordBits, 0, outputWidth),
    },
    input,
    output: { ...input, width: outputWidth },
    latency: clocks - unloads,
    departures: (arrivals) => departuresOf(arrivals, loads, unloads, clocks),
    cost: {
      adders: sum(summaries.map(({ adders }) => adders)),
      depth: unitDepth(datapath),
      registerBits: registerBits(program, encoded, datapath) + Number(async),
      memoryBits: words * wordBits + sum(romFields.map(({ bits, values }) => bits * values.length)),
      // The samples, the program, and any table of weights.
      memories: roms.weights ? 3 : 2,
      multipliers: multiplier.tiles?.length ?? 0,
    },
    stages: summaries,
  });
}
