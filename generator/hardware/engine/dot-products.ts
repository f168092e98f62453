import { bitsFor } from '../../math/integers.js';
import { largest, type Matrix, range, sum } from '../../math/matrix.js';
import { render } from '../../template.js';
import type { Hardware } from '../hardware.js';
import type { Workshop } from '../parallel/kernel.js';
import { kernelPart, modeBits } from '../stream/kernel-part.js';
import { busBits } from '../stream/lanes.js';
import { inSeries, type Link, moduleComponent, type Part, type PartName } from '../stream/part.js';
import { lookup } from './lookup.js';
import { digitsOf, digitSystem, type DigitSystem, partialProductPlan } from './plans/digits.js';
import { stepOf, STEPPED_BITS } from './vector-parts.js';

export interface DotProducts {
  /** For each step, a row per lane and a column per tap. */
  weights: Matrix[];
  /** A combinational kernel that makes the samples from the input, and its mode on each step. */
  operands?: { core: Hardware; modes: number[] };
  /** The sample that is a lane's first tap. Its other taps follow. */
  firstTap(lane: number): number;
  outputWidth: number;
}

/**
 * A row of weights as a word: two bits a digit, then the correction. A negative digit inverts its
 * multiple, which leaves the product short by the value of the digit's place.
 */
function encoded(row: number[], systems: DigitSystem[]): { digits: bigint; correction: number } {
  const places = row.flatMap((weight, tap) => [...(digitsOf(weight, systems[tap]) ?? []).entries()]);
  return {
    digits: places.reduceRight((word, [, digit]) => (word << 2n) | BigInt(digit & 3), 0n),
    correction: sum(places.map(([place, digit]) => (digit < 0 ? 4 ** place : 0))),
  };
}

/** One dot product a lane, with weights that a ROM changes on every step. */
export function dotProducts(
  name: PartName,
  compile: Workshop['compile'],
  input: Link,
  job: DotProducts,
): Part {
  const { weights, operands, outputWidth } = job;
  const lanes = weights[0].length;
  const taps = weights[0][0].length;
  const samples = operands?.core.output ?? input;
  const stepBits = input.userBits - STEPPED_BITS;

  const systems = range(taps).map((tap) => digitSystem(weights.flat().map((row) => row[tap])));
  const terms = systems.flatMap((system, tap) => system.map((two, place) => ({ tap, place, two })));
  const words = weights.map((step) => step.map((row) => encoded(row, systems)));
  const correctionBits = bitsFor(largest(words.flat().map(({ correction }) => correction)));
  const termWidth = Math.max(samples.width, correctionBits) + 1;
  const adder = compile(`${name.role}_sum`, {
    plan: partialProductPlan(terms.map(({ place }) => place)),
    inputWidth: termWidth,
  });

  const digitBits = 2 * terms.length;
  const wordBits = digitBits + correctionBits;
  const module = `${name.top}_${name.role}_array`;
  const verilog = render('engine/dot-products.v', {
    header: name.header.trimEnd(),
    module,
    stepBits,
    inputBits: busBits(input),
    sampleBits: busBits(samples),
    sampleWidth: samples.width,
    termWidth,
    extension: termWidth - samples.width,
    taps,
    digitBits,
    wordBits,
    correctionPadding: termWidth - correctionBits,
    terms: terms.map((term, index) => ({ ...term, index, negative: term.two < 0 })).reverse(),
    termCount: terms.length + 1,
    operands: operands && {
      module: operands.core.top,
      modeOf:
        modeBits(operands.core) > 0 && lookup('operands_of_step', stepBits, [...operands.modes.entries()]),
    },
    adder: { module: adder.top, clocked: adder.interface === 'plain', width: adder.output.width },
    lanes: range(lanes).map((lane) => ({
      lane,
      firstTap: job.firstTap(lane),
      rom: words.map((step, address) => ({
        address,
        word: ((BigInt(step[lane].correction) << BigInt(digitBits)) | step[lane].digits).toString(16),
      })),
    })),
    laneCount: lanes,
  });

  const adders = inSeries(range(lanes).map(() => adder));
  const core: Hardware = {
    top: module,
    interface: 'plain',
    ports: [{ name: 'in_type', direction: 'input', width: stepBits, meaning: 'The step' }],
    input: { lanes: input.lanes, width: input.width },
    output: { lanes, width: adder.output.width },
    latency: 1 + adder.latency,
    ...inSeries([
      ...(operands ? [operands.core] : []),
      { ...adders, cost: { ...adders.cost, depth: adder.cost.depth } },
      moduleComponent(module, verilog, { registerBits: busBits(samples) + lanes * wordBits + 1 }),
    ]),
  };
  return kernelPart(name, {
    core,
    userBits: input.userBits,
    mode: { expression: stepOf(input) },
    outputWidth: Math.min(outputWidth, adder.output.width),
  });
}
