import { reachedErrors } from '../../generator/families/graph/filter-words.js';
import { buildCore } from '../../generator/library/generate.js';
import { range } from '../../generator/math/matrix.js';
import type { Request } from '../../generator/spec/request-types.js';
import { type Cell, formatCell, inTurn, markdownTable } from '../markdown.js';

type Options = Record<string, unknown>;

/** The adders of the core that was built, and the errors of its response. */
async function measured(options: Options): Promise<{ adders: number; rmsError: number; peakError: number }> {
  const { manifest } = await buildCore({ transform: 'filter', pipeline: 0, ...options } as Request);
  return { adders: manifest.cost.adders, ...reachedErrors(manifest) };
}

async function cell(options: Options): Promise<string> {
  const { adders, rmsError, peakError } = await measured(options);
  return `${formatCell(adders)} at ${(options.fit === 'minimax' ? peakError : rmsError).toPrecision(2)}`;
}

/** The best fit by so many terms, and then the smallest core of each form with no more error. */
async function formsRow([label, maxTerms, options]: [string, number, Options]): Promise<Cell[]> {
  const { adders, rmsError, peakError } = await measured({
    ...options,
    maxTerms,
    algorithm: options.graph ? 'polynomial' : 'sparse',
  });
  const responseError = Number((1.005 * (options.fit === 'minimax' ? peakError : rmsError)).toPrecision(3));
  const within = async (more: Options): Promise<Cell> =>
    measured({ ...options, responseError, maxTerms: 16, ...more }).then(
      (core) => core.adders,
      (error: Error) => (error.message.includes('cannot reach') ? 'misses' : Promise.reject(error)),
    );
  const sparse = options.graph
    ? [undefined, undefined]
    : await inTurn([1, 3], (degree) => within({ algorithm: 'sparse', degree }));
  const exact = await measured({ ...options, algorithm: 'transform' });
  return [
    label,
    maxTerms,
    adders,
    String(responseError),
    ...sparse,
    await within({ algorithm: 'polynomial' }),
    exact.adders,
  ];
}

/** Section 5.4.1 of Lu (2020): the ideal low pass, with λ from 0.4 to 0.6 of its range left free. */
const lineWeights = range(64).map((k) => Number(Math.abs(Math.cos((k * Math.PI) / 64)) > 0.2));
const LOW_PASS = { size: 64, response: 'lowpass:0.5', responseWeights: lineWeights, fit: 'minimax' };

const CASES: [string, number, Options][] = [
  ['32, `heat:1`', 4, { size: 32, response: 'heat:1' }],
  ['32, `lowpass:0.5`', 8, { size: 32, response: 'lowpass:0.5' }],
  ['64, `tikhonov:0.25`', 3, { size: 64, response: 'tikhonov:0.25' }],
  ['64, `gaussian:2:1`', 4, { size: 64, response: 'gaussian:2:1' }],
  ['64, `lowpass:0.5`, minimax', 6, LOW_PASS],
  ['4x4, `heat:0.5`', 6, { size: '4x4', response: 'heat:0.5' }],
  ['16x16, `tikhonov:0.25`', 4, { size: '16x16', response: 'tikhonov:0.25' }],
  ['16x16, `gaussian:4:1`', 8, { size: '16x16', response: 'gaussian:4:1' }],
  ['`skeleton:25`, `heat:1`', 4, { graph: 'skeleton:25', response: 'heat:1' }],
];

/** Equal terms, as in the paper's figures. */
async function termsRow([label, maxTerms, options]: [string, number, Options]): Promise<Cell[]> {
  const forms = [{ algorithm: 'polynomial' }, { algorithm: 'sparse' }, { algorithm: 'sparse', degree: 3 }];
  return [label, maxTerms, ...(await inTurn(forms, (form) => cell({ ...options, maxTerms, ...form })))];
}

export async function run(): Promise<string> {
  return [
    markdownTable(
      ['Filter', 'Terms', 'Best fit', 'Error', 'Single operators', 'Products', 'Polynomial', 'By transform'],
      await inTurn(CASES, formsRow),
    ),
    markdownTable(
      ['Filter', 'Terms', '`polynomial`', '`sparse`', '`sparse --degree 3`'],
      await inTurn(
        [2, 3, 4, 6, 7].map((at) => CASES[at]),
        termsRow,
      ),
    ),
  ].join('\n\n');
}
