import type { Manifest } from '../generator/bundle/manifest.js';
import {
  isClock,
  portLayoutOf,
  resetOf,
  testbenchModule,
  testbenchPath,
  VECTOR_PATHS,
} from '../generator/bundle/port-layout.js';
import type { BundleFiles, Port } from '../generator/hardware/hardware.js';
import type { Design } from '../generator/plan/design.js';
import { isSigned } from '../generator/plan/sample-format.js';
import { render } from '../generator/template.js';

/** Clocks with no transfer, beyond the latency, after which a core counts as hung. */
const PATIENCE = { vectors: 100, blocks: 50_000 };

/** Shell commands that run a bundle's testbench from the bundle's folder. */
export function testbenchCommands({ top, files }: Manifest): { icarus: string; verilator: string } {
  const module = testbenchModule(top);
  const sources = [...files, testbenchPath(top)].join(' ');
  return {
    icarus: `iverilog -o tb.vvp ${sources} && vvp -n tb.vvp`,
    // Verilator's makefile refuses a folder with a space in its path, as the bundle's may have.
    verilator: `obj=$(mktemp -d) && verilator --binary --Mdir $obj -o tb --top-module ${module} ${sources} && $obj/tb`,
  };
}

function declaration({ name, direction, width }: Port, reset?: string): string {
  const bits = width > 1 ? ` [${width - 1}:0]` : '';
  return direction === 'output' || name === reset ? `wire${bits} ${name};` : `reg${bits} ${name} = 0;`;
}

/** The testbench, without the vector files that it plays. */
export function testbenchFor(manifest: Manifest, framing: Design['framing']): BundleFiles {
  const { top, ports, latency } = manifest;
  const layout = portLayoutOf(manifest);
  const reset = resetOf(manifest);
  const has = (port: string): boolean => ports.some(({ name }) => name === port);
  return {
    [testbenchPath(top)]: render('tb/testbench.v', {
      top,
      latency,
      ...layout,
      reset,
      // A bundle whose manifest names no reset made no such promise.
      quietInReset: layout.framed && manifest.reset !== undefined,
      signedOutput: isSigned(layout.output),
      userWidth: Math.max(1, layout.userWidth),
      paths: VECTOR_PATHS,
      commands: testbenchCommands(manifest),
      signals: ports.filter((port) => !isClock(port)).map((port) => declaration(port, reset?.name)),
      connections: ports.map((port) => `.${port.name}(${isClock(port) ? 'clk' : port.name})`),
      ports: render(`tb/${manifest.interface}.v`, {
        latency,
        reset,
        has: { in_type: has('in_type'), error: has('error') },
        // A block may wait for a frame in each pass, so it can come late and the next early.
        rate: !!manifest.rate && { ...manifest.rate, slack: framing === 'vectors' ? 1 : 2 },
        fixedLatency: framing === 'vectors' || !!manifest.rate,
        patience: framing === 'vectors' ? PATIENCE.vectors : PATIENCE.blocks,
      }),
    }),
  };
}
