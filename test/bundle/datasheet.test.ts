import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { datasheet, type DatasheetRequest } from '../../generator/bundle/datasheet/index.js';
import { codecMatrix } from '../../generator/families/codec/kernels.js';
import { openBundle } from '../../generator/library/bundle.js';
import { datasheetFile, refreshDatasheet } from '../../generator/library/datasheet.js';
import { buildCore, type Core, generate } from '../../generator/library/generate.js';
import type { Reports } from '../../generator/library/reports.js';
import { simulate } from '../../generator/library/simulate.js';
import {
  apply,
  maxDifference,
  multiply,
  range,
  sum,
  tabulate,
  transpose,
} from '../../generator/math/matrix.js';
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

/** Text that leaves its picture, or lies on other text. */
const CLASHES = `[...document.querySelectorAll('figure svg')].flatMap((svg) => {
  const frame = svg.getBoundingClientRect();
  const texts = [...svg.querySelectorAll('text')].map((text) => ({ text: text.textContent, box: text.getBoundingClientRect() }));
  const overlap = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 3;
  return texts
    .filter(({ box }, index) => box.left < frame.left - 1 || box.right > frame.right + 1 || texts.slice(0, index).some((other) => overlap(box, other.box)))
    .map(({ text }) => text);
})`;

test('a 2-D core shows its beats, its parts with their memory, and its basis as tiles', async () => {
  const [width, height] = [8, 4];
  const block = { transform: 'dct2', size: `${width}x${height}`, inputWidth: 8, inverse: true, effort: 0 };
  const { dir, manifest } = await generate({ ...block, out: emptyFolder() });

  await withPage(join(dir, 'datasheet.html'), async (page, faults) => {
    const labels = await page.locator('#timing .bus + text').allTextContents();
    expect(labels.join(' ')).toBe('x0 x1 x2 x3 u0 y0 y1 y2 y3 u0');
    expect(await page.innerText('#figures')).toContain('One block of 32 samples every 4 clocks');

    const verilog = readFileSync(join(dir, `${manifest.top}.v`), 'utf8');
    const instances = [...verilog.matchAll(/^ {2}\w+ (\w+) \($/gm)].map(([, name]) => name);
    expect(await page.locator('#parts b + code').allTextContents()).toEqual(instances);
    const titles = await page.locator('#parts b').allTextContents();
    expect(titles).toEqual(['Transposer', 'Column pass', 'Transposer', 'Row pass']);
    const memories = [...(await page.innerText('#parts')).matchAll(/([\d,]+) bits in (\d+) memor/g)];
    expect(sum(memories.map(([, bits]) => Number(bits.replace(',', ''))))).toBe(manifest.cost.memoryBits);
    expect(sum(memories.map(([, , count]) => Number(count)))).toBe(manifest.cost.memories);

    // Each square of each tile against the definition of the DCT-II.
    const cosine = (k, n, size) => Math.cos((Math.PI * k * (n + 0.5)) / size) / (k === 0 ? Math.SQRT2 : 1);
    const peak = Math.cos(Math.PI / 2 / width) * Math.cos(Math.PI / 2 / height);
    const tiles: [string, string, string][][] = await page.evaluate(
      `[...document.querySelectorAll('.tile')].map((tile) => [...tile.querySelectorAll('path')].map((path) => ['class', 'opacity', 'd'].map((name) => path.getAttribute(name))))`,
    );
    expect(tiles).toHaveLength(width * height);
    tiles.forEach((shades, tile) => {
      const drawn = tabulate(height, width, () => 0);
      for (const [sign, opacity, path] of shades)
        for (const [, x, y] of path.matchAll(/M(\d+) (\d+)/g))
          drawn[y][x] = (sign === 'plus' ? 1 : -1) * Number(opacity);
      const [u, v] = [tile % width, Math.floor(tile / width)];
      const ideal = tabulate(height, width, (y, x) => (cosine(u, x, width) * cosine(v, y, height)) / peak);
      expect(maxDifference(drawn, ideal)).toBeLessThan(0.06);
    });
    expect(await page.locator('#response').count()).toBe(0);
    expect(await page.evaluate(CLASHES)).toEqual([]);

    const lapped = await generate({
      transform: 'mdct',
      size: 4,
      lanes: 1,
      interval: 500,
      effort: 0,
      out: emptyFolder(),
    });
    await page.setContent(readFileSync(join(lapped.dir, 'datasheet.html'), 'utf8'));
    expect(await page.locator('#response polyline[points*=","]').count()).toBe(2 * 4);
    expect(await page.evaluate(CLASHES)).toEqual([]);
    expect(faults).toEqual([]);
  });
});

describe('a page in memory', () => {
  const pageOf = async (changes: (core: Core) => Partial<DatasheetRequest>) => {
    const core = await buildCore({ transform: 'dct2', size: '2x2', effort: 0 });
    return datasheet({ ...core, inverse: false, shift: 0, command: '', results: [], ...changes(core) });
  };

  test('shows each proof with its verdict, and none as holding once the RTL has changed', async () => {
    expect(await pageOf(() => ({}))).toContain('<code>dctgen prove</code> has not been run');
    const rows = (['proven', 'proven', 'checked', 'refuted'] as const).map((verdict, index) => ({
      module: `part${index % 2}`,
      claim: `Claim <${index}>`,
      verdict,
      detail: `Detail ${index}`,
    }));
    const proof = { tool: 'Yosys 0.23', stale: false, rows, notProven: ['The memories'] };
    const page = await pageOf(() => ({ proof }));
    expect(page).toContain('1 refuted, 2 proven, 1 checked, with Yosys 0.23.');
    expect(page).toMatch(/part1<.*Claim &lt;3&gt;.*Detail 3.*"badge fail">refuted<.*The memories/s);
    expect(page.match(/"badge pass"/g)).toHaveLength(2);
    expect(await pageOf(() => ({ proof: { ...proof, stale: true } }))).not.toContain('"badge pass"');
  });

  test('gives a verdict only to a result that had something to meet', async () => {
    const core = await buildCore({ transform: 'dct2', size: 2, effort: 0 });
    const area = {
      target: 'ice40',
      version: '0.23',
      luts: 7,
      carries: 0,
      flipFlops: 0,
      rams: 0,
      dsps: 0,
      stale: false,
    };
    const reports = { simulations: [], syntheses: [area] } as unknown as Reports;
    const page = datasheetFile(core, reports)['datasheet.html'];
    expect(page).toContain('7 LUTs');
    expect(page).not.toContain('class="badge');
    const results = [{ check: 'Placed', tool: '', outcome: '', passed: false, stale: false }];
    expect(await pageOf(() => ({ results }))).toContain('"badge fail"');
  });

  test('says that the tiles of a band engine are exact, and that one lane has no short rows', async () => {
    const { files } = await buildCore({
      transform: 'mts2d',
      maxSize: 16,
      inverse: true,
      theta: 3,
      lanes: 1,
      effort: 0,
    });
    expect(files['datasheet.html']).toMatch(/8 × 8.*Kernels of this size are exact/);
    expect(files['datasheet.html']).toContain('1 sample a clock. Changes of block shape can slow it.');
  });

  test('gives the coding of lanes that are not signed', async () => {
    const formats = {
      inputFormat: 'unsigned',
      outputFormat: 'offset',
      inputWidth: 8,
      outputWidth: 10,
    } as const;
    const { files } = await buildCore({
      transform: 'dct2',
      size: 2,
      interface: 'axis',
      effort: 0,
      ...formats,
    });
    expect(files['datasheet.html']).toContain(
      'Input lane i is bits [i*8 +: 8], unsigned. Output lane i is bits [i*16 +: 10], offset binary: the value is the code minus 512.',
    );
  });

  test('claims no memory, parts or gated tvalid that an older manifest does not record', async () => {
    const page = await pageOf(({ manifest }) => {
      const { adders, depth, registerBits } = manifest.cost;
      return {
        manifest: { ...manifest, parts: undefined, reset: undefined, cost: { adders, depth, registerBits } },
      };
    });
    expect(page).toContain('memory bits: not recorded');
    expect(page).toContain('does not list the parts');
    expect(page).toContain('m_axis_tvalid can stay high');
  });
});
