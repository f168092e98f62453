import type { BundleFiles } from '../../hardware/hardware.js';
import type { Design, Kernel, VectorDesign } from '../../plan/design.js';
import {
  codeRange,
  type Coding,
  formatName,
  inputCoding,
  isSigned,
  outputCoding,
  zeroCode,
} from '../../plan/sample-format.js';
import { sizedPasses } from '../../plan/separable.js';
import { render } from '../../template.js';
import type { Manifest } from '../manifest.js';
import { portLayoutOf, VECTOR_PATHS } from '../port-layout.js';
import { engineFields } from './engine.js';
import { CArithmetic, heldCount, kernelContext } from './kernel.js';
import { loopsContext } from './loops.js';
import { workingWidth } from './magnitudes.js';

const NATIVE_BITS = 64;
const LIMB_BITS = 32;

interface PrintedKernel {
  /** The C function. */
  name: string;
  kernel: Kernel;
}

export function cModelPaths(top: string): { header: string; source: string; check: string } {
  return { header: `c/${top}.h`, source: `c/${top}.c`, check: `c/${top}_check.c` };
}

/** A 2-D core has control code from its own templates, around any kernels. */
function partsOf(
  top: string,
  design: Design,
): { kernels: PrintedKernel[]; declarations: string; definitions: string } {
  if (design.framing === 'vectors') {
    return { kernels: [{ name: `${top}_model`, kernel: design }], declarations: '', definitions: '' };
  }
  const control = (folder: string, fields: object): { declarations: string; definitions: string } => ({
    declarations: render(`${folder}/model.h`, { top, ...fields }).trimEnd(),
    definitions: render(`${folder}/model.c`, { top, ...fields }).trimEnd(),
  });
  if (design.framing === 'tagged-blocks') return { kernels: [], ...control('engine', engineFields(design)) };
  const [width, height] = [design.rows.inputs, design.columns.inputs];
  return {
    kernels: Object.entries(sizedPasses(design)).map(([along, kernel]) => ({
      name: `${top}_${along}`,
      kernel,
    })),
    ...control('separable', {
      width,
      height,
      longer: Math.max(width, height),
      columnsFirst: design.columnsFirst,
    }),
  };
}

function signatureOf({ name, kernel: { plan } }: PrintedKernel, top: string, outputType: string): string {
  const parameters = [
    ...(heldCount(plan) > 0 ? [`${top}_state *state`] : []),
    'const int64_t *in',
    `${outputType} *out`,
    ...(plan.modes ? ['unsigned mode'] : []),
  ];
  return `void ${name}(${parameters.join(', ')})`;
}

function datapathContext({ plan }: VectorDesign, signature: string): object {
  const modes = plan.modes?.map((mode, index) => `${index} is ${mode.replace(/[^\w +-]/g, '_')}`).join(', ');
  return { signature, held: heldCount(plan), modes: modes ?? '' };
}

/** What turns an input's code into its value, and an output's value into its code. */
function codingTerms(kernel: Kernel): { decode: string; encode: string } {
  const term = (sign: string, zero: bigint): string => (zero === 0n ? '' : ` ${sign} ${zero}`);
  return {
    decode: term('-', zeroCode(inputCoding(kernel))),
    encode: term('+', zeroCode(outputCoding(kernel))),
  };
}

/** What the header says of a port whose codes are not signed. */
function codeWords(side: string, coding: Coding): string[] {
  if (isSigned(coding)) return [];
  const zero = coding.format === 'offset' ? `, where ${zeroCode(coding)} stands for zero` : '';
  return [
    `Each ${side} is the port's ${formatName(coding)} code, from 0 to ${codeRange(coding).high}${zero}.`,
  ];
}

/** A bit-exact C99 model that needs no library, and a program that checks it against the testbench's vectors. */
export function cModelFiles(manifest: Manifest, design: Design): BundleFiles {
  const { top, input, output } = manifest;
  const { kernels, declarations, definitions } = partsOf(top, design);
  const layout = portLayoutOf(manifest);
  const wideOutput = output.width > NATIVE_BITS;
  const bits = Math.max(
    wideOutput ? layout.output.width : 0,
    ...kernels.map(({ kernel }) => workingWidth(kernel)),
  );
  const c = new CArithmetic(bits > NATIVE_BITS);
  const outputType = wideOutput ? `${top}_wide` : 'int64_t';
  const rows = { samples: manifest.beatsSpanned * input.lanes, beats: manifest.beatsSpanned };
  const shared = {
    top,
    macro: top.toUpperCase(),
    generator: manifest.generator,
    paths: { ...cModelPaths(top), ...VECTOR_PATHS },
    wide: c.wide,
    wideOutput,
    narrows: c.wide && !wideOutput,
    outputType,
    packets: manifest.rate ?? (design.framing === 'blocks' && { input: rows, output: rows }),
    limbs: Math.ceil(bits / LIMB_BITS),
    datapath:
      design.framing === 'vectors' && datapathContext(design, signatureOf(kernels[0], top, outputType)),
  };
  const printed = kernels.map((entry) =>
    render(`integration/${entry.kernel.loops ? 'loops' : 'kernel'}.c`, {
      ...shared,
      ...(entry.kernel.loops
        ? loopsContext(entry.name, entry.kernel.plan, entry.kernel.loops, c, codingTerms(entry.kernel).decode)
        : kernelContext(entry.name, entry.kernel.plan, c)),
      signature: (design.framing !== 'vectors' ? 'static ' : '') + signatureOf(entry, top, outputType),
      ...codingTerms(entry.kernel),
      hasModes: entry.kernel.plan.modes !== undefined,
      hasState: heldCount(entry.kernel.plan) > 0,
    }),
  );
  const uses = (...helpers: string[]): boolean => helpers.some((helper) => c.used.has(helper));
  const arithmetic = render(`integration/arithmetic-${c.wide ? 'wide' : 'native'}.c`, {
    ...shared,
    uses: {
      sum: uses('sum'),
      multiply: uses('sum', 'multiply'),
      add: uses('sum', 'half_up', 'half_even'),
      floor: uses('floor', 'half_up', 'half_even', 'odd'),
      half: uses('half_up', 'half_even'),
      halfUp: uses('half_up'),
      halfEven: uses('half_even'),
      odd: uses('odd'),
      saturate: uses('saturate'),
    },
  });
  return {
    [shared.paths.header]: render('integration/model.h', {
      ...shared,
      input,
      output,
      declarations,
      signedInput: isSigned(input),
      codes: [...codeWords('input', input), ...codeWords('output', output)],
    }),
    [shared.paths.source]: render('integration/model.c', {
      ...shared,
      arithmetic,
      delays: uses('delay'),
      kernels: printed,
      definitions,
    }),
    [shared.paths.check]: render('integration/check.c', {
      ...shared,
      layout,
      signed: { input: Number(isSigned(input)), output: Number(isSigned(output)) },
    }),
  };
}
