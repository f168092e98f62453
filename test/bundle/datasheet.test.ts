import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { codecMatrix } from '../../generator/families/codec/kernels.js';
import { openBundle } from '../../generator/library/bundle.js';
import { refreshDatasheet } from '../../generator/library/datasheet.js';
import { generate } from '../../generator/library/generate.js';
import { simulate } from '../../generator/library/simulate.js';
import { apply, multiply, range, tabulate, transpose } from '../../generator/math/matrix.js';
import { withPage } from '../support/browser.js';
import { emptyFolder } from '../support/cli.js';

const request = { transform: 'dst7', size: 8, theta: 4, shift: 3, outputWidth: 16 };

test('the page works offline, describes the arithmetic exactly, and marks stale results', async () => {
  const { dir, manifest } = await generate({ ...request, out: emptyFolder() });
  const input = [1000, -2000, 31, 64, -64, 7, 0, 12345];
  const { outputs } = await simulate(dir, { simulator: 'icarus', input: [input] });

  await withPage(join(dir, 'datasheet.html'), async (page, faults) => {
    const words = await page.innerText('#arithmetic');
    expect(words).toContain('y = M · x / 2^3, where M = Λ · C2ᵀ · Γ · A / 128');
    expect(words).toContain('A · x / 128 is rounded to the nearest integer, ties to even');
    expect(words).toContain('rounded to nearest, ties upward. Outputs saturate to 16 signed bits');

    // Those words and the heat map alone give the RTL's result.
    const band = tabulate(8, 8, () => 0);
    for (const title of await page.locator('.heat title').allTextContents()) {
      const [row, column, value] = title.match(/-?\d+/g).map(Number);
      band[row][column] = value;
    }
    const toEven = (value) => (Math.abs(value % 1) === 0.5 ? 2 * Math.round(value / 2) : Math.round(value));
    const after = multiply(
      tabulate(8, 8, (i, j) => (i === j ? (-1) ** i : 0)),
      transpose(codecMatrix('dct2', 8)),
      tabulate(8, 8, (i, j) => Number(i + j === 7)),
    );
    const expected = apply(
      after,
      apply(band, input).map((value) => toEven(value / 128)),
    ).map((value) => Math.max(-32768, Math.min(32767, Math.floor(value / 8 + 0.5))));
    expect(outputs[0].map(Number)).toEqual(expected);

    expect(await page.locator('#ports code').allTextContents()).toEqual(
      manifest.ports.map((port) => port.name),
    );
    expect(await page.locator('#basis svg').count()).toBe(8);
    expect(await page.locator('#timing .bus').count()).toBe(6);
    for (const width of range(2).map((narrow) => (narrow ? 420 : 1000))) {
      await page.setViewportSize({ width, height: 800 });
      expect(await page.evaluate('document.documentElement.scrollWidth')).toBeLessThanOrEqual(width);
    }
    expect(await page.innerText('.badge')).toBe('pass');

    appendFileSync(join(dir, manifest.files[0]), '// edited\n');
    refreshDatasheet(openBundle(dir));
    await page.reload();
    expect(await page.innerText('.badge')).toBe('stale');

    const hostile = '</h1><script>alert(1)</script><img src=x>';
    const path = join(dir, 'manifest.json');
    writeFileSync(
      path,
      JSON.stringify({
        ...JSON.parse(readFileSync(path, 'utf8')),
        description: { ...manifest.description, title: hostile },
      }),
    );
    refreshDatasheet(openBundle(dir));
    await page.reload();
    expect(await page.innerText('h1')).toBe(hostile);
    expect(faults).toEqual([]);
  });
});
