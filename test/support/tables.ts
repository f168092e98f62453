import { graphReader } from '../../generator/families/graph/graph-option.js';
import { fileOf } from '../../generator/formats/read-file.js';
import { Reading } from '../../generator/formats/reading.js';
import { MATRIX, numbersOf, tableOf } from '../../generator/formats/table.js';
import { openVectorFile } from '../../generator/formats/vector-file.js';

const asFile = (content, name) => fileOf(Buffer.from(content), name);

/** The table in some text or bytes. The other settings are reading options. */
export function tableIn(content, { name = 'm.csv', wanted = MATRIX, say = undefined, ...options } = {}) {
  return tableOf(asFile(content, name), wanted, new Reading(options, say));
}

export const numbersIn = (content, settings?) => numbersOf(tableIn(content, settings));

/** The line that says what was read. */
export function summaryOf(content, settings?) {
  const lines = [];
  tableIn(content, { ...settings, say: (line) => lines.push(line) });
  return lines.join('\n');
}

export function vectorsIn(content, { name = 'm.csv', lanes = 4, width = 16, ...options } = {}) {
  return [...openVectorFile(asFile(content, name), { lanes, width }, options).rows].map(
    ({ values }) => values,
  );
}

export function graphAt(path, { graphFormat = undefined, say = undefined, ...options } = {}) {
  return graphReader('graph')(path, new Reading(options, say), { graphFormat });
}
