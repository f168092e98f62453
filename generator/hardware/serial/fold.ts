import type { RangedGraph } from '../../adders/graph/graph.js';
import { range } from '../../math/matrix.js';
import type { Fabric } from '../fabric.js';
import type { Bus } from '../hardware.js';
import { remarks } from '../verilog/remarks.js';
import { nodeNames } from '../verilog/wires.js';
import { SerialArithmetic } from './arithmetic.js';
import type { Bit, Circuit } from './circuit.js';
import { demandedBits, type Results, resultsOf, wordBits } from './demand.js';
import { turned } from './turn.js';
import { beside, type Label, type Word, WordBuilder } from './words.js';

/** A graph between two ports. A vector's input beats follow without a gap. */
export interface FoldRequest {
  graph: RangedGraph;
  input: Bus;
  output: Bus;
  /** Of a frame. There are at least as many as beats. */
  clocks: number;
  /** The clocks from one output beat to the next. */
  spacing: number;
  fabric: Fabric;
}

const [ENTRY, EXIT] = ['corner turn in', 'corner turn out'];

function labelsOf(graph: RangedGraph): Label[] {
  const names = nodeNames(graph, range(graph.nodes.length).slice(1));
  const notes = remarks(graph, (node) => names[node]);
  return graph.nodes.map(({ op, stage }, node) => ({
    name: names[node],
    stage: op === 'input' ? ENTRY : stage,
    note: notes[node],
  }));
}

/** Each sample of the vector as a word. */
function inputWords(
  builder: WordBuilder,
  { graph, input, fabric }: FoldRequest,
  labels: Label[],
  demanded: number[],
): Word[] {
  const { lanes, width } = input;
  const sample = (lane: number, bit: number): Bit => ({
    is: 'port',
    index: lane * width + Math.min(bit, width - 1),
  });
  if (lanes >= graph.inputs) {
    const bits = range(Math.min(width, builder.bits));
    return range(graph.inputs).map((lane) =>
      builder.serialised(
        labels[lane + 1],
        bits.map((bit) => sample(lane, bit)),
      ),
    );
  }
  const digits = Math.ceil(Math.min(width, builder.bits) / builder.digit);
  const streams = range(lanes).map((lane) => {
    const label = { name: `in${lane}`, stage: ENTRY };
    const sources = range(digits).map((digit) =>
      builder.cell({
        ...beside(label, `digit${digit}`),
        bits: builder.digitOf((bit) => sample(lane, digit * builder.digit + bit)),
      }),
    );
    return turned(
      builder,
      label,
      new Map(sources.entries()),
      Math.ceil((graph.inputs - lane) / lanes),
      fabric.lutInputs,
    );
  });
  return range(graph.inputs).map((index) => {
    const stream = builder.word(streams[index % lanes][Math.floor(index / lanes)]);
    const bits = builder.extended(stream, digits * builder.digit, demanded[index + 1]);
    return builder.word(builder.cell({ ...labels[index + 1], bits }));
  });
}

function addOutputs(
  builder: WordBuilder,
  words: Bit[][],
  { width, clip }: Results,
  { output, spacing, fabric }: FoldRequest,
): void {
  const beats = range(Math.ceil(words.length / output.lanes));
  const lanes = range(output.lanes).map((lane) => {
    const sources = new Map(
      beats.map((beat) => [beat * spacing, words[beat * output.lanes + lane] ?? builder.number(0n)]),
    );
    const digits = turned(
      builder,
      { name: `out${lane}`, stage: EXIT },
      sources,
      Math.ceil(width / builder.digit),
      fabric.lutInputs,
    );
    return digits.flat().slice(0, width);
  });
  const stage = clip === undefined ? EXIT : 'clipped';
  const bits = lanes.flatMap((value, lane) => {
    const kept = builder.clipped({ name: `out${lane}`, stage }, value, clip ?? width);
    return range(output.width).map((bit) => kept[Math.min(bit, kept.length - 1)]);
  });
  const note = clip === undefined ? undefined : `clipped to ${clip} bits`;
  builder.cell({ name: 'result', stage, note, bits, registered: true });
}

/** The graph as a digit-serial circuit, with the narrowest digit that fits its words into a frame. */
export function fold(request: FoldRequest): Circuit {
  const { graph, output, clocks } = request;
  const results = resultsOf(graph, output.width);
  const least = wordBits(graph, results);
  const digit = Math.ceil(least / clocks);
  const builder = new WordBuilder(clocks, digit, digit * Math.ceil(least / digit));
  const [labels, demanded] = [labelsOf(graph), demandedBits(graph, results, builder)];

  const arithmetic = new SerialArithmetic(
    builder,
    graph,
    labels,
    !!request.fabric.bareCarryChain && digit > 1,
  );
  arithmetic.words.push(...inputWords(builder, request, labels, demanded));
  for (let node = graph.inputs + 1; node < graph.nodes.length; node++)
    if (demanded[node] > 0) arithmetic.build(node, demanded[node]);
  addOutputs(
    builder,
    results.terms.map((term) => arithmetic.digit(term, EXIT)),
    results,
    request,
  );
  return { clocks, digit, bits: builder.bits, cells: builder.cells };
}
