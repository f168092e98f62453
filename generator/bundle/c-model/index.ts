import type { DatapathDesign, Design, Kernel } from '../../plan/design.js';
import { render } from '../../template.js';
import type { BundleFiles, Manifest } from '../manifest.js';
import { VECTOR_PATHS, wiringOf } from '../port-layout.js';
import { CArithmetic, heldCount, kernelContext } from './kernel.js';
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

/** An engine brings its own control code, around kernels that are printed here. */
function partsOf(
  top: string,
  design: Design,
): { kernels: PrintedKernel[]; declarations: string; definitions: string } {
  if (design.kind === 'datapath') {
    return { kernels: [{ name: `${top}_model`, kernel: design }], declarations: '', definitions: '' };
  }
  const kernels: PrintedKernel[] = [];
  const own = design.cModel({
    top,
    kernel(suffix, kernel) {
      kernels.push({ name: `${top}_${suffix}`, kernel });
      return `${top}_${suffix}`;
    },
  });
  return { kernels, ...own };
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

function datapathContext({ plan }: DatapathDesign, signature: string): object {
  const modes = plan.modes?.map((mode, index) => `${index} is ${mode.replace(/[^\w +-]/g, '_')}`).join(', ');
  return { signature, held: heldCount(plan), modes: modes ?? '' };
}

/** A bit-exact C99 model that needs no library, and a program that checks it against the testbench's vectors. */
export function cModelFiles(manifest: Manifest, design: Design): BundleFiles {
  const { top, input, output } = manifest;
  const { kernels, declarations, definitions } = partsOf(top, design);
  const wiring = wiringOf(manifest);
  const wideOutput = output.width > NATIVE_BITS;
  const bits = Math.max(
    wideOutput ? wiring.output.width : 0,
    ...kernels.map(({ kernel }) => workingWidth(kernel)),
  );
  const c = new CArithmetic(bits > NATIVE_BITS);
  const outputType = wideOutput ? `${top}_wide` : 'int64_t';
  const shared = {
    top,
    macro: top.toUpperCase(),
    generator: manifest.generator,
    paths: { ...cModelPaths(top), ...VECTOR_PATHS },
    wide: c.wide,
    wideOutput,
    narrows: c.wide && !wideOutput,
    outputType,
    limbs: Math.ceil(bits / LIMB_BITS),
    datapath: design.kind === 'datapath' && datapathContext(design, signatureOf(kernels[0], top, outputType)),
  };
  const printed = kernels.map((entry) =>
    render('integration/kernel.c', {
      ...shared,
      ...kernelContext(entry.name, entry.kernel.plan, c),
      signature: (design.kind === 'engine' ? 'static ' : '') + signatureOf(entry, top, outputType),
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
    [shared.paths.header]: render('integration/model.h', { ...shared, input, output, declarations }),
    [shared.paths.source]: render('integration/model.c', {
      ...shared,
      arithmetic,
      delays: uses('delay'),
      kernels: printed,
      definitions,
    }),
    [shared.paths.check]: render('integration/check.c', { ...shared, wiring }),
  };
}
