import type { BundleFiles } from '../hardware/hardware.js';
import { VERSION } from '../package-root.js';
import type { Design } from '../plan/design.js';
import { render } from '../template.js';
import { cModelFiles } from './c-model/index.js';
import type { Manifest } from './manifest.js';
import { isClock, resetOf, testbenchModule, testbenchPath, VECTOR_PATHS } from './port-layout.js';

function instantiation({ top, ports, latency, interface: kind }: Manifest): string {
  const aligned = (cells: string[]): string[] =>
    cells.map((cell) => cell.padEnd(Math.max(...cells.map(({ length }) => length))));
  const ranges = aligned(ports.map(({ width }) => (width > 1 ? `[${width - 1}:0]` : '')));
  const wires = aligned(ports.map(({ name }) => `${name};`));
  const pins = aligned(ports.map(({ name }) => name));
  return render('integration/instance.vh', {
    top,
    latency: kind !== 'combinational' && `${latency} ${latency === 1 ? 'clock' : 'clocks'}`,
    ports: ports.map(({ name, direction, meaning }, index) => ({
      wire: `${ranges[index]} ${wires[index]}`,
      note: `${direction}: ${meaning.replace(/[\s\p{C}]+/gu, ' ')}`,
      connection: `.${pins[index]} (${name})`,
    })),
  });
}

/** In the part of SDC that Vivado's XDC shares, which cannot take the clock out of `all_inputs`. */
function constraints(manifest: Manifest): string {
  const { top, ports } = manifest;
  const [clock, reset] = [ports.find(isClock), resetOf(manifest)];
  const inputs = ports
    .filter((port) => port.direction === 'input' && port !== clock)
    .map(({ name, width }) => (width > 1 ? `${name}[*]` : name));
  return render('integration/constraints.sdc', {
    top,
    clock: clock?.name ?? 'virtual_clk',
    isVirtual: !clock,
    asyncReset: reset?.async ? reset.name : '',
    inputs: `{${inputs.join(' ')}}`,
  });
}

/** What a design flow needs around the RTL: file list, FuseSoC core, instance, constraints and C model. */
export function integrationFiles({ manifest, design }: { manifest: Manifest; design: Design }): BundleFiles {
  const { top, files } = manifest;
  return {
    [`${top}.f`]: files.map((file) => `${file}\n`).join(''),
    [`${top}.core`]: render('integration/fusesoc.core', {
      top,
      files,
      version: VERSION,
      // A JSON string is a YAML string.
      description: JSON.stringify(manifest.description.title),
      testbench: { module: testbenchModule(top), path: testbenchPath(top) },
      vectors: Object.values(VECTOR_PATHS),
    }),
    [`integration/${top}_instance.vh`]: instantiation(manifest),
    [`integration/${top}.sdc`]: constraints(manifest),
    ...cModelFiles(manifest, design),
  };
}
