import { range } from '../../math/matrix.js';
import type { Rounding } from '../../math/rounding.js';
import { sumWidths } from './area.js';
import { type Encoded, isUsed } from './encode.js';
import {
  type Multiplier,
  type Node,
  type Piece,
  productTree,
  sliceExcess,
  wordSlices,
} from './multiplier.js';
import { type Datapath, multiplies, type Program } from './program.js';

/** Bits [low, low + count) of a signed register, extended by its sign. */
export function bitsOf(name: string, width: number, low: number, count: number): string {
  const own = Math.max(0, Math.min(count, width - low));
  const body = own === width ? name : `${name}[${low + own - 1}:${low}]`;
  if (own === count) return body;
  const sign = `{${count - own}{${name}[${width - 1}]}}`;
  return own === 0 ? sign : `{${sign}, ${body}}`;
}

/** `options[selector − first]`, where the last stands for every other value. */
export function chosen(selector: string, bits: number, options: string[], first = 0): string {
  return options
    .map((option, at) =>
      at < options.length - 1 ? `${selector} == ${bits}'d${first + at} ? ${option} : ` : option,
    )
    .join('');
}

function treeRegisters(
  multiplier: Multiplier,
): { name: string; bits: number; value: string; carry: string }[] {
  const { wordBits, tiles } = multiplier;
  const port = (name: string, { low, bits, signed }: Piece): string =>
    signed
      ? `$signed(${name}[${low + bits - 1}:${low}])`
      : `$signed({1'b0, ${name}[${low + bits - 1}:${low}]})`;
  const partial = (index: number): [string, string] => {
    if (tiles) return [`${port('operand', tiles[index][0])} * ${port('slice', tiles[index][1])}`, ''];
    const digit = `slice[${2 * index + 1}:${2 * index}]`;
    return [`multiple(${digit}, ${bitsOf('operand', wordBits, 0, wordBits)})`, `${digit} == 2'd0`];
  };
  const added = ({ bits, parts: [low, high] }: Node): [string, string] => {
    const carry = tiles ? '' : `${low.name}_carry`;
    if (!high) return [low.name, carry];
    const passed = high.low - low.low;
    const count = bits - passed;
    const terms = [bitsOf(low.name, low.bits, passed, count), bitsOf(high.name, high.bits, 0, count)];
    const total = [...terms, ...(tiles ? [] : [`{${count - 1}'d0, ${high.name}_carry}`])].join(' + ');
    return [passed === 0 ? total : `{${total}, ${bitsOf(low.name, low.bits, 0, passed)}}`, carry];
  };
  return productTree(multiplier).flatMap((level, depth) =>
    level.map((node, index) => {
      const [value, carry] = depth === 0 ? partial(index) : added(node);
      return { name: node.name, bits: node.bits, value, carry };
    }),
  );
}

/** What templates/sequenced/datapath.v needs. */
export function datapathFields(program: Program, { fields, choices }: Encoded, datapath: Datapath): object {
  const { wordBits, multiplier, rounds, clips } = datapath;
  const { sliceBits, tiles } = multiplier;
  const { result: resultBits, sum: sumBits } = sumWidths(program, datapath);
  const tree = treeRegisters(multiplier);
  const root = tree[tree.length - 1];
  const uses = (onto: string): boolean => multiplies(program).some((step) => step.onto === onto);
  const carries = [
    ...(tiles ? [] : [`${root.name}_carry`]),
    ...(uses('negated') ? ['onto_due == NEGATED'] : []),
  ];
  const byTap = (option: (shift: number) => string): string =>
    chosen('tap_due', fields.tap.bits, choices.tap.map(option), 1);
  const isRounding = (rounding: Rounding): string => {
    const at = choices.rounding.indexOf(rounding);
    return at < 0
      ? ''
      : choices.rounding.length === 1
        ? "1'b1"
        : `rounding_due == ${fields.rounding.bits}'d${at}`;
  };
  const ups = [
    [isRounding('half-up'), 'half'],
    [isRounding('half-even'), 'half && (sticky || whole[0])'],
  ].flatMap(([when, rule]) => (when === '' ? [] : when === "1'b1" ? rule : `(${when} && ${rule})`));
  const rounded = rounds ? 'rounded' : 'kept';
  const clipped = (width: number): string => {
    const plain = bitsOf(rounded, resultBits, 0, wordBits);
    if (width === 0) return plain;
    const [top, sign] = [`${rounded}[${resultBits - 1}:${width - 1}]`, `${rounded}[${resultBits - 1}]`];
    return `(&${top} || ~|${top} ? ${plain} : {{${wordBits - width + 1}{${sign}}}, {${width - 1}{!${sign}}}})`;
  };
  const slices = wordSlices(multiplier);
  const factorBits = slices * sliceBits;
  const excess = range(slices).reduce(
    (total) => (total << BigInt(sliceBits)) + BigInt(sliceExcess(multiplier)),
    0n,
  );
  return {
    wordBits,
    sliceBits,
    sumBits,
    resultBits,
    soft: !tiles,
    tree,
    root: root.name,
    product: bitsOf(root.name, root.bits, 0, sumBits),
    negated: uses('negated'),
    shifted: uses('shifted') && `{sum[${sumBits - sliceBits - 1}:0], ${sliceBits}'d0}`,
    carry: carries.length > 0 && `{${sumBits - 1}'d0, ${carries.join(' || ')}}`,
    whole: byTap((shift) => bitsOf('sum', sumBits, shift, resultBits)),
    half: byTap((shift) => (shift < 1 ? "1'b0" : `sum[${shift - 1}]`)),
    sticky: byTap((shift) => (shift < 2 ? "1'b0" : `|sum[${shift - 2}:0]`)),
    odd: isRounding('odd'),
    rounds,
    up: ups.join(' || ') || "1'b0",
    clipped: clips && chosen('clip_due', fields.clip.bits, choices.clip.map(clipped)),
    rounded,
    result: clips ? 'clipped' : bitsOf(rounded, resultBits, 0, wordBits),
    factor: isUsed(fields.latched) && {
      bits: factorBits,
      word: bitsOf('word', wordBits, 0, factorBits),
      excess: `${factorBits}'h${excess.toString(16)}`,
      // Two's complement is the excess code with its top bit flipped.
      top: `factor[${factorBits - 1} -: ${sliceBits}]${tiles ? ` ^ {1'b1, ${sliceBits - 1}'d0}` : ''}`,
    },
  };
}
