import { describe, it } from 'vitest';
import { hasAsicTools } from '../support/asic-tools.js';
import { expectAgreement } from '../support/standard-cells.js';

const SMALL = { transform: 'dct2', size: 4, inputWidth: 4, target: 'gates' } as const;

describe.runIf(hasAsicTools)('in the OSU cells', () => {
  it('the embedded Yosys maps a core', () => expectAgreement({ ...SMALL, reset: 'async-low' }, 'embedded'));

  it.each([
    { reset: 'sync-low' },
    { size: '2x2' },
    { size: '4x4', lanes: 1, reset: 'async-low' },
    { size: 8, lanes: 1, interval: 16 },
    { transform: 'mdct', size: 8, lanes: 2, target: 'ice40' },
  ] as const)('area, path, netlist and constraints agree for %o', (options) =>
    expectAgreement({ ...SMALL, ...options }),
  );
});
