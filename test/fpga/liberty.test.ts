import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { cellLibraryOf } from '../../fpga/liberty.js';
import { cellAreaOf } from '../../fpga/standard-cells.js';
import { readLiberty } from '../../generator/library/liberty-file.js';
import { toolFolder } from '../support/fake-tools.js';

const buffer = (name: string, area: number, more = ''): string => `
  cell ("${name}") {
    area : ${area}; ${more}
    pin (I) { direction : input; capacitance : 0.5; }
    pin (Z) { direction : "output"; function : "(I)"; timing () { values ( "1, 2", \\
      "3, 4" ); } }
  }`;

const LIBRARY = `/* cell (NONE) { */
library (tiny) { // a remark }
  comment : "see http://example.org/* {";
  area_unit : "1um2"
  capacitive_load_unit (1, ff);
  voltage : 0.9 * VDD;
  ${buffer('BIG', 3)}${buffer('BANNED', 1, 'dont_use : true;')}${buffer('SMALL', 2.1)}
  cell (FLOP) { area : 7; ff (Q, QN) { next_state : "D"; } };
  cell (FREE) { }
}
`;

it('takes the smallest usable buffer as the driver, and four of its inputs as the load', () => {
  const library = cellLibraryOf(LIBRARY, 'a.lib');
  expect(library).toMatchObject({
    name: 'tiny',
    areaUnit: 'um2',
    surroundings: { drivingCell: 'SMALL', loadFf: 2 },
  });
  expect(library.text).not.toMatch(/NONE|remark/);
  expect(library.text).toContain('"see http://example.org/* {"');
  expect(cellLibraryOf(LIBRARY.replace('1, ff', '1, pf'), 'a.lib').surroundings.loadFf).toBe(2000);
});

it('leaves no cell out of the area', () => {
  const library = cellLibraryOf(LIBRARY, 'a.lib');
  expect(cellAreaOf(library, { SMALL: 3, FLOP: 2 })).toEqual({ area: 20.3, cells: 5, flipFlops: 2 });
  expect(() => cellAreaOf(library, { SMALL: 3, $_DLATCH_P_: 2 })).toThrow(/no usable cell for \$_DLATCH_P_/);
  expect(() => cellAreaOf(library, { BANNED: 1 })).toThrow(/no usable cell for BANNED/);
  expect(() => cellAreaOf(library, { FREE: 1 })).toThrow(/no area for FREE/);
});

it('refuses a file that is cut anywhere', () => {
  for (let end = LIBRARY.indexOf('(tiny)'); end < LIBRARY.lastIndexOf('}'); end++)
    expect(() => cellLibraryOf(LIBRARY.slice(0, end), 'a.lib')).toThrow(
      /^a\.lib is cut short: it ends on line \d/,
    );
});

it.each([
  ['', /is not a Liberty file/],
  ['module top; endmodule', /is not a Liberty file/],
  ['library (empty) { }', /has no cells/],
  [LIBRARY.replaceAll('"(I)"', '"!I"'), /has no buffer/],
  [LIBRARY + LIBRARY, /line 30: found "library".*one library/],
  [LIBRARY.replace('area_unit :', 'area_unit'), /line 4: found .*1um2.* after area_unit/],
  [LIBRARY.replace('voltage : 0.9 * VDD', 'include_file (more.lib)'), /include_file/],
  [LIBRARY.replace('1, ff', '1, farad'), /capacitive_load_unit/],
  [LIBRARY.replace('SMALL', 'A [exit]'), /is no identifier/],
])('refuses bad library %#', (text, message) => expect(() => cellLibraryOf(text, 'a.lib')).toThrow(message));

it('reads a file that is gzipped or from Windows, and refuses one that is not text', () => {
  const path = join(toolFolder({}), 'my cells.lib');
  const read = (content: string | Uint8Array) => {
    writeFileSync(path, content);
    return readLiberty(path);
  };
  const plain = read(LIBRARY);
  expect(read(gzipSync(LIBRARY))).toEqual(plain);
  expect(read(`\ufeff${LIBRARY.replaceAll('\n', '\r\n')}`)).toEqual(plain);
  expect(() => read(gzipSync(LIBRARY).subarray(0, 90))).toThrow(/Cannot unpack/);
  expect(() => read(Buffer.from([1, 0, 0, 0, 7, 0, 0, 0]))).toThrow(/not a Liberty file: it is not text/);
});
