import type { UserFile } from '../read-file.js';
import { coe, isCoe } from './coe.js';
import { delimitedText } from './delimited/grid.js';
import { isNetworkx, networkxEdges } from './edges.js';
import { C } from './literal/c.js';
import { declaredArray } from './literal/declarations.js';
import { jsonObject } from './literal/json.js';
import { scriptArray } from './literal/script.js';
import { VERILOG } from './literal/verilog.js';
import { isMatlabDisplay, matlabDisplay } from './matlab-display.js';
import { isMatrixMarket, matrixMarket } from './matrix-market.js';
import { memoryWords, wordLines } from './memory.js';
import { isNpy, npy } from './npy.js';
import { isOctaveText, octaveText } from './octave.js';
import type { Found, Parsing } from './parsing.js';
import { radixOfWords } from './radix.js';
import { Text } from './text.js';
import { isZip, workbook } from './xlsx.js';

/** Formats that are not read, by how they start. */
const OTHER_FORMATS: [RegExp, string][] = [
  [/^\xd0\xcf.\xe0/, 'it is an .xls or an encrypted workbook. Save it as .xlsx or CSV, without a password.'],
  [
    /^(?:MATLAB \d|Octave-1-|\x89HDF)/,
    'it is a binary MATLAB or HDF file. Save the matrix as text, with writematrix or save -ascii.',
  ],
  [/^\p{Cc}\x8b/u, 'it is compressed with gzip. Unpack it first.'],
  [
    /^ *\(\d+, ?\d+\)[ \t]+(?:-> )?-?\d/m,
    'it is the display of a sparse matrix. Save the matrix in Matrix Market format, or in full.',
  ],
  [/^ +\[,1\]/m, "it is R's display of a matrix. Save the matrix with write.csv."],
  [/^:[\da-f]{10}/i, 'it is in Intel HEX. Give its words as a .mem file.'],
  [
    /^\s*(?:width|depth)\s*=[^]*\bcontent\s+begin\b/im,
    'it is a .mif file. Give its words as a .mem or .coe file.',
  ],
];

const COMMENTS = /\/\*[^]*?(?:\*\/|$)|(?:\/\/|```|#(?!define)|%).*/g;
const BRACES = /(?:^|=|\]|\\|#define \w+)[ \t\n]{0,200}'?\{[\s{']{0,400}(?:[-+(.[]{0,2}\w|$)/m;
const BRACKETS =
  /(?:^|[=:]|\w\()[ \t]{0,200}[[(][\s[(]{0,400}(?:[-+\u2212"]?\.?\d|nan|np\.|null)|=[^=\n]{0,80}(?<!\w ?)\[/im;
const VERILOG_WORDS = /'\{|\d's?[bodh][\da-f]|\b(?:localparam|parameter)\b[^\n]{0,200}=/i;

/** Whether a line of nothing but numbers stands outside all brackets. Brackets are then only part of a title. */
function hasBareRow(code: string): boolean {
  let depth = 0;
  return code.split('\n').some((line) => {
    const bare = depth === 0 && /^[-+\d\s.,;|"e]*$/i.test(line) && /\d/.test(line);
    for (const [mark] of line.matchAll(/[[\](){}]/g))
      depth = Math.max(0, depth + ('[({'.includes(mark) ? 1 : -1));
    return bare;
  });
}

function literalOf(text: Text, parsing: Parsing): Found | undefined {
  const code = text.sample.replace(COMMENTS, '');
  if (/^[\s[]*\{\s*"/.test(code)) return jsonObject(text, parsing);
  // Source code may show no array in the sample, or have none.
  const isSource =
    /^ *(?:module|package) \w+|^ *#include\b/m.test(text.sample) || /^\s*\/\*(?![^]*\*\/)/.test(text.sample);
  const braces = isSource || BRACES.test(code);
  if ((!braces && !BRACKETS.test(code)) || hasBareRow(code)) return undefined;
  if (braces) return declaredArray(text, VERILOG_WORDS.test(code) ? VERILOG : C, parsing);
  return scriptArray(text, parsing);
}

/** Tells a file's format by its content, and starts that format's parser. */
export function recognised(file: UserFile, parsing: Parsing): Found {
  if (isNpy(file.head)) return npy(file, parsing);
  if (isZip(file.head)) return workbook(file, parsing);
  const start = String.fromCharCode(...file.head.subarray(0, 2048));
  for (const [signature, problem] of OTHER_FORMATS) if (signature.test(start)) parsing.refuse(0, problem);

  const text = new Text(file);
  const { sample } = text;
  if (isMatrixMarket(sample)) return matrixMarket(text, parsing);
  if (isOctaveText(sample)) return octaveText(text, parsing);
  if (isCoe(sample)) return coe(text, parsing);
  if (parsing.wanted.kind === 'graph' && isNetworkx(sample)) return networkxEdges(text, parsing);
  const literal = literalOf(text, parsing);
  if (literal) return literal;
  if (isMatlabDisplay(sample)) return matlabDisplay(text, parsing);
  const radix = radixOfWords(sample, parsing);
  if (radix === undefined) return delimitedText(text, parsing);
  return memoryWords(
    wordLines(text.lines(), () => parsing.leaveOutOne('comment')),
    radix,
    parsing,
  );
}
