import { looksLikeData, parseNumeral } from './numerals.js';
import { type Found, type Parsing, quoted, type Row } from './parsing.js';
import type { Text } from './text.js';

export const WEIGHT_HEADING = /^(?:w|(?:edge[ _]?)?weights?)$/i;

export interface EdgeRecord {
  line: number;
  /** Two numbers or names. */
  ends: string[];
  weight: string;
  directed?: boolean;
}

/** A transform needs a symmetric Laplacian, so an edge that is said to be directed needs its reverse. */
function checkDirections(edges: EdgeRecord[], parsing: Parsing): void {
  if (parsing.wanted.graphFormat === 'edges') return;
  const present = new Set(edges.map(({ ends }) => ends.join('\n')));
  const lone = edges.find(({ ends, directed }) => directed && !present.has(ends.toReversed().join('\n')));
  if (!lone) return;
  parsing.refuse(
    lone.line,
    'this edge is directed, and none leads back. To take every edge as undirected, add --graph-format edges.',
  );
}

/** Rows of from, to and weight. Nodes that have names are numbered in order of appearance. */
export function edgeRows(records: Iterable<EdgeRecord>, parsing: Parsing): Row[] {
  const edges: EdgeRecord[] = [];
  for (const record of records) parsing.checkSize(edges.push(record), 3, record.line);
  checkDirections(edges, parsing);
  parsing.graph.form = 'edges';
  const nodes = edges.flatMap(({ ends }) => ends);
  const numerals = nodes.map((node) => parseNumeral(node)?.text);
  // One word among numbers is a slip of the finger, and no name.
  const words = new Set(nodes.filter((_, index) => numerals[index] === undefined));
  const slip = numerals.indexOf(undefined);
  if (words.size > 0 && numerals.some(Boolean) && (words.size === 1 || [...words].every(looksLikeData))) {
    const problem = `${quoted(nodes[slip])} is not a number, as the other nodes are. Number all nodes, or name them.`;
    parsing.refuseCell(
      slip >> 1,
      edges[slip >> 1].line,
      parsing.graph.columns?.[slip % 2] ?? slip % 2,
      problem,
    );
  }
  if (words.size > 0) parsing.graph.names = [...new Set(nodes)];
  const numbers = new Map(parsing.graph.names?.map((name, node) => [name, String(node)]));
  return edges.map(({ ends, weight, line }, row) => ({
    cells: [...ends.map((node, end) => numbers.get(node) ?? numerals[2 * row + end] ?? node), weight],
    line,
  }));
}

/** A node of a grid is a tuple, with blanks in it. */
const NODE = String.raw`(\([^()\n]{0,80}\)|[^\s,;{}[\]=#%]{1,200})`;
const NETWORKX_LINE = new RegExp(String.raw`^ *${NODE}[ ,;\t]${NODE}[ ,;\t]\{((?:['"].*)?)\} *$`, 'm');
/** Without a dictionary, only such tuples tell the format. */
const TUPLES_LINE = /^ *(\([^()\n]{1,80}\))[ ,;\t](\([^()\n]{1,80}\))(?:[ ,;\t]([-+.\de]{1,40}))? *$/m;
const ATTRIBUTE = /(['"])([^'"]{0,200})\1: *(?:np\.\w{1,12}\(([^()]{0,80})\)|([^,]{0,200}))/g;

export const isNetworkx = (sample: string): boolean => NETWORKX_LINE.test(sample) || TUPLES_LINE.test(sample);

/** What `write_edgelist` writes: two nodes and a dictionary of attributes. A missing weight is 1. */
export function networkxEdges(text: Text, parsing: Parsing): Found {
  function* records(): Generator<EdgeRecord> {
    for (const { number, text: line } of text.lines()) {
      if (/^\s*#/.test(line)) parsing.leaveOutOne('comment');
      if (/^\s*(?:#|$)/.test(line)) continue;
      const tuples = TUPLES_LINE.exec(line);
      const [, from, to, dictionary] =
        tuples?.with(3, `'weight': ${tuples[3] ?? 1}`) ??
        NETWORKX_LINE.exec(line) ??
        parsing.refuse(number, `${quoted(line)} is not two nodes and a dictionary, as the other edges are.`);
      let weight = '1';
      for (const [, , key, wrapped, bare] of dictionary.matchAll(ATTRIBUTE)) {
        const value = (wrapped ?? bare).trim();
        if (!/^weight$/i.test(key)) parsing.leaveOut(`the attribute ${quoted(key)}`);
        else
          weight =
            parseNumeral(value)?.text ??
            parsing.refuse(number, `the weight ${quoted(value)} is not a number.`);
      }
      yield { line: number, ends: [from, to], weight };
    }
  }
  return { format: 'a networkx edge list', rows: edgeRows(records(), parsing) };
}
