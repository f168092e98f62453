import { defineConfig } from 'vitest/config';

const MINUTE = 60_000;
const project = (name, include, exclude, minutes, more) => ({
  test: { name, include, exclude, testTimeout: minutes * MINUTE, hookTimeout: minutes * MINUTE, ...more },
});

/** A worker keeps its modules from file to file, and with them the matrices that the optimiser has solved. */
const SHARED_MODULES = { isolate: false };

const SLOW = ['test/**/*.{wide,vectors}.test.ts'];
/** The quick tests that drive Yosys, Verilator and Icarus, or lint each kind of RTL. */
const DRIVERS_AND_LINT = [
  'test/{sim,fpga,tb,formal}/**/*.test.ts',
  'test/library/{simulate,synthesize,doctor,prove}.test.ts',
  'test/**/*{reset,timescale}*.test.ts',
  'test/adders/gates.test.ts',
  'test/bundle/integration.test.ts',
  'test/hardware/verilog.test.ts',
  'test/hardware/{serial,sequenced}/random.test.ts',
  'test/hardware/stream/wrap.test.ts',
  'test/hardware/engine/{engine,parallel}.test.ts',
  'test/families/sinusoid/separable.test.ts',
];

export default defineConfig({
  test: {
    maxWorkers: '100%',
    projects: [
      project('quick', ['test/**/*.test.ts'], SLOW, 5, SHARED_MODULES),
      project('wide', ['test/**/*.wide.test.ts'], [], 60),
      project('vectors', ['test/**/*.vectors.test.ts'], [], 30),
      project('tools', DRIVERS_AND_LINT, SLOW, 5, {
        ...SHARED_MODULES,
        globalSetup: 'test/support/current-tools.ts',
      }),
    ],
  },
});
