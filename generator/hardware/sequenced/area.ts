import { largest, sum } from '../../math/matrix.js';
import { blockArea, type Fabric, memoryArea } from '../fabric.js';
import { type Encoded, type Field, storedFields } from './encode.js';
import { productTree } from './multiplier.js';
import { type Datapath, multiplies, type Program, stagesOf } from './program.js';

/** The bits of a result before it is clipped, and of the accumulator. A sum may wrap on its way. */
export function sumWidths(
  program: Program,
  { wordBits, multiplier }: Datapath,
): { result: number; sum: number } {
  const writes = multiplies(program).flatMap(({ write }) => write ?? []);
  const result = largest(
    writes.map(({ bits }) => bits),
    wordBits,
  );
  // What rounds to the least value of its width is below it, and needs a bit more if it is to be extended.
  const sums = writes.map(({ shift, bits }) => shift + Math.min(result, bits + 1));
  return { result, sum: largest(sums, multiplier.sliceBits + 1) };
}

const ones = (value: number): number => value.toString(2).replaceAll('0', '').length;

/** Past this many words, synthesis takes minutes to make logic of a ROM. */
const DEEPEST_LOGIC = 512;

export interface Rom {
  fields: Pick<Field, 'bits' | 'values'>[];
  area: number;
  inLogic: boolean;
}

/** In logic, a ROM takes a LUT for every few ones. */
function romOf(fields: Rom['fields'], fabric: Fabric, avoidsBlocks = false): Rom {
  const depth = fields[0].values.length;
  const blocks = blockArea(fabric, sum(fields.map(({ bits }) => bits)), depth);
  if (depth > DEEPEST_LOGIC && blocks < Infinity) return { fields, area: blocks, inLogic: false };
  const logic = sum(fields.flatMap(({ values }) => values.map(ones))) / (1.5 * 2 ** (fabric.lutInputs - 2));
  const inLogic = avoidsBlocks || logic < blocks;
  return { fields, area: inLogic ? logic : blocks, inLogic };
}

/** A unit's ROMs, and the area of all its memories. */
export function memoriesOf(
  encoded: Encoded,
  { wordBits, multiplier }: Datapath,
  fabric: Fabric,
): { steps: Rom; weights?: Rom; area: number } {
  const weights = encoded.table && romOf([{ bits: multiplier.sliceBits, values: encoded.table }], fabric);
  const data = memoryArea(fabric, wordBits, encoded.words) + (weights?.area ?? 0);
  const steps = romOf(
    storedFields(encoded).map(([, field]) => field),
    fabric,
    data > (fabric.spareMemory ?? Infinity),
  );
  return { steps, weights, area: data + steps.area };
}

export function registerBits(program: Program, encoded: Encoded, datapath: Datapath): number {
  const { wordBits, multiplier, rounds, clips } = datapath;
  const { result, sum: sumBits } = sumWidths(program, datapath);
  const { fields, addressBits, advances } = encoded;
  const stages = stagesOf(datapath);
  const tree = productTree(multiplier)
    .flat()
    .map(({ bits }) => bits + Number(!multiplier.tiles));
  const counters =
    2 * Math.log2(fields.ends.values.length) + addressBits * (advances.word.length + advances.weight.length);
  return Math.round(
    counters +
      sum(storedFields(encoded).map(([, { bits }]) => bits)) +
      (wordBits + multiplier.sliceBits + sum(tree) + sumBits) +
      (result * (1 + Number(rounds)) + wordBits * Number(clips)) +
      (stages.write * (addressBits + 1) + stages.sum * (fields.tap.bits + 2)),
  );
}

/** One unit, in LUTs, roughly. */
export function unitArea(program: Program, encoded: Encoded, datapath: Datapath, fabric: Fabric): number {
  const { wordBits, multiplier, rounds, clips } = datapath;
  const { result, sum: sumBits } = sumWidths(program, datapath);
  const { choices, table, addressBits, advances } = encoded;
  const [partials, ...levels] = productTree(multiplier);
  const rows = multiplier.tiles
    ? fabric.multiplier.luts * partials.length
    : sum(partials.map(({ bits }) => bits));
  const adders = levels
    .flat()
    .map(({ bits, low, parts }) => (parts.length > 1 ? bits - (parts[1].low - low) : 0));
  const taps = (result * (choices.tap.length - 1) * 3) / fabric.lutInputs + largest(choices.tap) / 2;
  const loops = advances.word.length + advances.weight.length;
  return (
    rows +
    sum(adders) +
    2 * sumBits +
    taps +
    result * (Number(rounds) + Number(clips)) +
    wordBits * (table ? 3 : 1) +
    40 +
    addressBits * (1 + 12 * loops) +
    memoriesOf(encoded, datapath, fabric).area +
    fabric.flipFlop * registerBits(program, encoded, datapath)
  );
}
