import { Refusal } from '../errors.js';
import type { BlockDesign, Description, VectorDesign } from '../plan/design.js';
import {
  codeRange,
  inputCoding,
  outputCoding,
  type PortFormats,
  valueWidth,
  zeroCode,
} from '../plan/sample-format.js';
import { fullOutputWidth } from '../plan/saturation.js';
import type { Fields } from './hardware-options.js';

// `--input-format` and `--output-format`, for every family at once: a family works on values, and knows no codes.

const FORMAT_KEYS = ['inputFormat', 'outputFormat'];

/** The C model holds a code in an int64_t. */
const WIDEST_OFFSET_OUTPUT = 63;

/** A spec names no signed format, so that it is the same spec whether or not the request did. */
export function withoutSignedFormats(request: Fields): Fields {
  return Object.fromEntries(
    Object.entries(request).filter(([key, value]) => !FORMAT_KEYS.includes(key) || value !== 'signed'),
  );
}

/** The options as a family takes them: `inputWidth` is the signed bits of a value, and no longer those of the port. */
export function inValues(options: Fields): Fields {
  const { inputFormat: format } = options as PortFormats;
  return format
    ? { ...options, inputWidth: valueWidth({ width: Number(options.inputWidth), format }) }
    : options;
}

/** `unsigned` is a format of inputs, so it is no slip of the pen for `signed`. */
export function refuseUnsignedOutput({ outputFormat }: Fields): void {
  if (outputFormat !== 'unsigned') return;
  throw new Refusal(
    '--output-format cannot be unsigned, because the outputs of a transform can be negative.\n' +
      'To undo --input-format offset, give --output-format offset. To undo --input-format unsigned, keep signed outputs, ' +
      'with an --output-width one bit wider than those inputs.',
  );
}

export function checkOutputFormat({ outputFormat, outputWidth }: Fields): void {
  if (outputFormat !== 'offset' || !(Number(outputWidth) > WIDEST_OFFSET_OUTPUT)) return;
  throw new Refusal(
    `--output-format offset takes outputs of up to ${WIDEST_OFFSET_OUTPUT} bits, and these have ${outputWidth}.\n` +
      `Give --output-width ${WIDEST_OFFSET_OUTPUT} or less, or leave out --output-format.`,
  );
}

function describedCodes(design: VectorDesign | BlockDesign): Description {
  const { description, inputFormat, outputFormat } = design;
  const [input, output] = [inputCoding(design), outputCoding(design)];
  const inputWords =
    inputFormat === 'offset'
      ? `Inputs are offset binary: the port takes a code from 0 to ${codeRange(input).high}, and this formula takes that code minus ${zeroCode(input)}.`
      : `Inputs are unsigned, from 0 to ${codeRange(input).high}.`;
  const outputWords = (): string =>
    `Outputs are offset binary: last of all ${zeroCode(output)} is added, so the port gives a code from 0 to ${codeRange(output).high}.`;
  return {
    ...description,
    ...(inputFormat && { formula: `${description.formula} ${inputWords}` }),
    ...(outputFormat && { rounding: `${description.rounding} ${outputWords()}` }),
  };
}

/** Gives a family's design the formats of its ports, and says in its description what their codes mean. */
export function applyFormats(
  design: VectorDesign | BlockDesign,
  { inputFormat, outputFormat }: PortFormats,
): void {
  if (!inputFormat && !outputFormat) return;
  Object.assign(design, inputFormat && { inputFormat }, outputFormat && { outputFormat });
  // The width decides an offset code, so it cannot be left to the hardware, whose options change no output.
  if (outputFormat) design.outputWidth ??= fullOutputWidth(design);
  checkOutputFormat({ outputFormat, outputWidth: design.outputWidth });
  design.description = describedCodes(design);
}
