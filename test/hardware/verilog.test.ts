import { describe, expect, test } from 'vitest';
import { comment } from '../../generator/hardware/verilog/layout.js';
import { range } from '../../generator/math/matrix.js';
import { problemsOfRandomCore } from '../support/plan-rtl.js';

describe('the printer', () => {
  test.each(range(40))('random plan %i is lint-clean and matches the model', async (seed) => {
    expect(await problemsOfRandomCore(seed)).toEqual([]);
  });

  test('no text can leave a comment or become a pragma', () => {
    const lines = comment([
      'a\nmodule evil;\r\u2028 */ \\',
      'verilator lint_off',
      'synopsys translate_off',
    ]).split('\n');
    expect(lines).toHaveLength(3);
    for (const line of lines) expect(line).toMatch(/^\/\/ (?!verilator|synopsys)[ -)+-[\]-~]*$/);
  });
});
