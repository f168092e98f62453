import { strToU8, zipSync } from 'fflate';
import { transpose } from '../../generator/math/matrix.js';

const lines = (matrix, row) => matrix.map(row).join('\n');
const word = (value, radix = 16) => (value & 0xffff).toString(radix).padStart(radix === 2 ? 16 : 4, '0');
const sizes = (matrix) => [matrix.length, matrix[0].length];
const shape = (matrix) => sizes(matrix).join('x');
const chunks = (items, size) =>
  Array.from({ length: Math.ceil(items.length / size) }, (_, at) => items.slice(at * size, (at + 1) * size));
const braces = (matrix, cell = String, open = '{') =>
  `${open}\n${matrix.map((row) => `  ${open}${row.map(cell).join(', ')}}`).join(',\n')}\n}`;
const entries = (matrix) =>
  matrix.flatMap((row, r) => row.flatMap((value, c) => (value === 0 ? [] : `${r + 1} ${c + 1} ${value}`)));

/** NumPy pads every element to one width and wraps a row at 75 characters. */
function numpyRows(matrix, separator, indent) {
  const row = (values) =>
    chunks(values, 9)
      .map((part) => part.map((value) => String(value).padStart(6)).join(separator))
      .join(`${separator.trim()}\n${indent} `);
  return `[${matrix.map((values) => `[${row(values)}]`).join(`${separator.trim()}\n${indent}`)}]`;
}

export function npyBytes(dictionary, data) {
  const header = `${dictionary.padEnd(117)}\n`;
  return Buffer.concat([
    Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header}`, 'latin1'),
    Buffer.from(data.buffer),
  ]);
}

/** A workbook of one sheet, from the XML of its rows. */
export function xlsxBytes(rows) {
  const files = {
    'xl/workbook.xml': '<workbook xmlns:r="r"><sheets><sheet name="K" r:id="r1"/></sheets></workbook>',
    'xl/_rels/workbook.xml.rels': '<Relationships><Relationship Id="r1" Target="s.xml"/></Relationships>',
    'xl/s.xml': `<worksheet><sheetData>${rows}</sheetData></worksheet>`,
  };
  const mtime = new Date(2020, 0);
  return zipSync(Object.fromEntries(Object.entries(files).map(([name, xml]) => [name, strToU8(xml)])), {
    mtime,
  });
}

/** Each writes a matrix of 16-bit integers as some tool does. `settings` has what its reader must be told. */
export const WRITERS = {
  CSV: { write: (m) => `${lines(m, (row) => row.join(','))}\n`, settings: () => ({ labels: 'none' }) },
  'CSV from pandas': {
    write: (m) =>
      `,${m[0].map((_, c) => `c${c}`).join(',')}\r\n${lines(m, (row, r) => `${r},${row.join(',')}\r`)}`,
  },
  JSON: { write: (m) => JSON.stringify(m) },
  'indented JSON': { write: (m) => JSON.stringify(m, null, 2) },
  'a JSON object': { write: (m) => JSON.stringify({ title: 'K', data: m, shape: sizes(m) }, null, 1) },
  'JSON Lines': { write: (m) => lines(m, (row) => JSON.stringify(row)) },
  "NumPy's print": { write: (m) => numpyRows(m, ' ', ' ') },
  "NumPy's repr": { write: (m) => `array(${numpyRows(m, ', ', '       ')}, dtype=int16)` },
  Python: {
    write: (m) => `import numpy as np\n\nK = np.array(${JSON.stringify(m)})  # the kernel\nprint(K)\n`,
  },
  mat2str: { write: (m) => `[${m.map((row) => row.join(' ')).join(';')}]` },
  'a MATLAB script': {
    write: (m) =>
      `% kernel\nK = [ ...\n${lines(m, (row) =>
        chunks(row, 4)
          .map((part) => part.join(' '))
          .join(' ...\n'),
      )}\n];\n`,
  },
  "MATLAB's display": {
    write: (m) =>
      `K =\n\n${chunks(transpose(m), 5)
        .map((columns, at) => {
          const heading =
            columns.length > 1
              ? `Columns ${5 * at + 1} through ${5 * at + columns.length}`
              : `Column ${5 * at + 1}`;
          return `  ${heading}\n\n${lines(transpose(columns), (row) => `   ${row.join('   ')}`)}\n\n`;
        })
        .join('')}`,
  },
  "Octave's save": {
    write: (m) =>
      `# name: K\n# type: matrix\n# rows: ${m.length}\n# columns: ${m[0].length}\n${lines(m, (row) => ` ${row.join(' ')}`)}\n\n\n`,
  },
  C: {
    write: (m) =>
      `#include <stdint.h>\n/* K,\n 2 lines */\nconst short k[${sizes(m).join('][')}] = ${braces(m)};\n`,
  },
  'C in hex': {
    write: (m) => `#define N ${m[0].length}\nint16_t k[][N] = ${braces(m, (value) => `0x${word(value)}`)};`,
  },
  'flat C': {
    write: (m) =>
      `float k[${m.length * m[0].length}] = {\n${lines(chunks(m.flat(), 3), (row) => `${row.join('.0f, ')}.0f,`)}\n};`,
    settings: (m) => ({ shape: shape(m) }),
  },
  SystemVerilog: {
    write: (m) =>
      `localparam logic signed [15:0] K [0:${m.length - 1}][${m[0].length}] = ${braces(m, (value) => `${value < 0 ? '-' : ''}16'sd${Math.abs(value)}`, "'{")};`,
  },
  'SystemVerilog in hex': {
    write: (m) =>
      `module rom;\nwire signed [15:0] k [${sizes(m).join('][')}] = ${braces(m, (value) => `16'h${word(value)}`, "'{")};\nendmodule`,
  },
  'a Matrix Market array': {
    write: (m) =>
      `%%MatrixMarket matrix array integer general\n%\n${sizes(m).join(' ')}\n${transpose(m).flat().join('\n')}\n`,
  },
  'Matrix Market coordinates': {
    write: (m) =>
      `%%MatrixMarket matrix coordinate real general\n${sizes(m).join(' ')} ${entries(m).length}\n${entries(m).join('\n')}\n`,
  },
  '.coe': {
    write: (m) =>
      `; K\nmemory_initialization_radix = 16;\nmemory_initialization_vector =\n${m
        .flat()
        .map((value) => word(value))
        .join(',\n')};\n`,
    settings: (m) => ({ shape: shape(m), wordWidth: 16 }),
  },
  $writememh: {
    write: (m) => `// 0x00000000\n@0\n${lines(m.flat(), (value) => word(value))}\n`,
    settings: (m) => ({ name: 'k.mem', shape: shape(m), wordWidth: 16 }),
  },
  $writememb: {
    write: (m) => `${lines(m.flat(), (value) => word(value, 2))}\n`,
    settings: (m) => ({ name: 'k.mem', shape: shape(m), wordWidth: 16 }),
  },
  '.npy': {
    write: (m) =>
      npyBytes(
        `{'descr': '<i2', 'fortran_order': False, 'shape': (${sizes(m).join(', ')}), }`,
        Int16Array.from(m.flat()),
      ),
  },
  '.xlsx': {
    write: (m) =>
      xlsxBytes(lines(m, (row) => `<row>${row.map((value) => `<c><v>${value}</v></c>`).join('')}</row>`)),
    settings: () => ({ labels: 'none' }),
  },
};
