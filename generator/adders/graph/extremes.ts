import { signedInterval } from '../../math/integers.js';
import { range } from '../../math/matrix.js';
import type { Beat } from '../../plan/beat.js';
import type { AdderGraph } from './graph.js';
import { type FormVisitor, graphBeats } from './ranges.js';

/** Samples of stimulus to spend on extremes. A core too large for it gets an even selection of its wires. */
const SAMPLE_BUDGET = 300_000;

/** Collects the inputs that take each adder to both ends of its range: full scale, signed like its linear form. */
export class ExtremeInputs {
  readonly sequences: Beat[][] = [];
  private readonly seen = new Set<string>();
  private readonly beats: number;
  private readonly stride: number;

  constructor(
    private readonly graph: AdderGraph,
    private readonly inputWidth: number,
  ) {
    this.beats = graphBeats(graph);
    this.stride = Math.ceil((2 * graph.nodes.length * graph.inputs * this.beats) / SAMPLE_BUDGET);
  }

  readonly visit: FormVisitor = (node, mode, weights) => {
    if (this.graph.nodes[node].op !== 'add' || node % this.stride !== 0) return;
    const signs = range(this.beats).map(() => new Int8Array(this.graph.inputs));
    let orientation = 0;
    weights((lane, lag, weight) => {
      orientation ||= Math.sign(weight);
      signs[this.beats - 1 - lag][lane] = orientation * Math.sign(weight);
    });
    const key = `${mode}:${signs.join()}`;
    if (orientation === 0 || this.seen.has(key)) return;
    this.seen.add(key);
    const { low, high } = signedInterval(this.inputWidth);
    for (const levels of [
      [low, 0n, high],
      [high, 0n, low],
    ]) {
      this.sequences.push(
        signs.map((beat) => ({
          lanes: Array.from(beat, (sign) => levels[sign + 1]),
          ...(this.graph.modes > 1 && { user: mode }),
        })),
      );
    }
  };
}
