import type { Rate } from '../hardware/hardware.js';
import { distinct } from '../math/matrix.js';
import { counted } from '../messages.js';
import type { BlockDesign, Description, VectorDesign } from '../plan/design.js';
import { ownPacking } from '../plan/packing.js';
import type { Manifest } from './manifest.js';

/** A folded core's rate, such as "a vector every 32 clocks". */
export function rateText({ block }: Manifest, { clocks }: Rate): string {
  return `a ${block ? 'block' : 'vector'} every ${clocks === 1 ? 'clock' : `${clocks} clocks`}${block ? ' on average' : ''}`;
}

export function formText({ digits, sequencers = [] }: Rate): string {
  const widths = distinct(digits);
  const forms = [
    ...sequencers.map(
      ({ units, wordBits, weightBits }) =>
        `a program on ${counted(units, 'unit')} of ${wordBits} x ${weightBits} bits`,
    ),
    ...widths
      .slice(-1)
      .map(
        (last) => `digit-serial adders of ${[...widths.slice(0, -1), counted(last, 'bit')].join(' and ')}`,
      ),
  ];
  return [...new Set(forms)].join(', and ') || 'parallel arithmetic behind the ports';
}

/**
 * A family describes the beats and lanes of its parallel core. At a folded core's ports they are packed in others,
 * so here they are vectors, or rows, and their elements.
 */
export function describedFolded(design: VectorDesign | BlockDesign, lanes?: number): Description {
  const isBlock = design.framing === 'blocks';
  const words = {
    beat: isBlock ? 'row' : 'vector',
    Beat: isBlock ? 'Row' : 'Vector',
    lane: 'element',
    Lane: 'Element',
  };
  const reworded = (text: string): string =>
    text.replace(/\b([Bb]eat|[Ll]ane)(?=s?\b)/g, (word) => words[word as keyof typeof words]);
  const { input, output } = ownPacking(design);
  const [width, unit] = [lanes ?? input.lanes, isBlock ? 'block, row after row,' : 'vector'];
  const place = width === 1 ? 'beat i' : `lane i mod ${width} of beat floor(i / ${width})`;
  const packing =
    lanes === undefined && !isBlock
      ? 'On the ports, a vector is one beat, and element i is lane i.'
      : `On the ports, each ${unit} starts a fresh beat, and its element i is ${place}.`;
  const spare =
    lanes && [input, output].some(({ samples }) => samples % lanes !== 0)
      ? ' Spare lanes are ignored on input and zero on output.'
      : '';
  const { formula, scale, order, notes } = design.description;
  return {
    ...design.description,
    formula: reworded(formula),
    scale: reworded(scale),
    order: `${reworded(order)} ${packing}${spare}`,
    ...(notes && { notes: notes.map(reworded) }),
  };
}
