import { z } from 'zod';
import { Refusal } from '../../errors.js';
import { GRAPH_FORMATS, type GraphFormat, graphOfTable, MAX_WEIGHT } from '../../formats/graph-table.js';
import { startOf, withUserFile } from '../../formats/read-file.js';
import type { Reading } from '../../formats/reading.js';
import { parseTable, type Wanted } from '../../formats/table.js';
import type { UserGraph } from '../../formats/user-graph.js';
import {
  cycleGraph,
  type Graph,
  gridGraph,
  type GridWeights,
  laplacian,
  normalisedLaplacian,
  pathGraph,
  skeletonGraph,
  SKELETONS,
} from '../../math/graph.js';
import type { Matrix } from '../../math/matrix.js';
import { idleNote, parseOrRefuse, shown } from '../../messages.js';
import { MAX_LANES } from '../options.js';

/** The longest line that a lapped transform takes. */
const MAX_LINE = 16384;

const BUILT_IN =
  'path:N, cycle:N, grid:WxH, bidiagonal:N[:weight], zgrid:N[:weight], skeleton:15 or skeleton:25';
const node = z.int().min(0);

export const graphOptions = {
  graph: z
    .strictObject({
      nodes: z.int().min(1).max(MAX_LINE),
      edges: z.array(z.tuple([node, node, z.number().min(-MAX_WEIGHT).max(MAX_WEIGHT)])),
      signed: z.boolean().optional(),
      names: z.array(z.string()).optional(),
    })
    .superRefine(({ nodes, edges, signed, names }, context) => {
      if (names && names.length !== nodes)
        context.addIssue({ code: 'custom', message: `its ${nodes} nodes have ${names.length} names.` });
      const fault = edges.find(
        ([from, to, weight]) => Math.max(from, to) >= nodes || (weight < 0 && !signed),
      );
      if (fault)
        context.addIssue({
          code: 'custom',
          message: `the edge ${shown(fault)} needs nodes below ${nodes} and a weight of 0 or more.`,
        });
    })
    .describe(`A file with an adjacency matrix, a Laplacian or an edge list; or ${BUILT_IN}`),
  graphFormat: z
    .enum(GRAPH_FORMATS)
    .optional()
    .describe(`How to read --graph, where its shape does not tell: ${GRAPH_FORMATS.join(', ')}`),
};

/** For a transform that a graph may define, and need not. */
export const optionalGraphOptions = {
  ...graphOptions,
  graph: graphOptions.graph.optional().describe(graphOptions.graph.description ?? ''),
};

export function idleFormatNote({ graph, graphFormat }: { graph?: Graph; graphFormat?: string }): string[] {
  return idleNote(graphFormat !== undefined && !graph, '--graph-format', 'there is no --graph');
}

/** The first line of a file that `design graph` writes. It stands in for --graph-format. */
export function formatMark(format: GraphFormat): string {
  return `# graph-format: ${format}`;
}

/** [width, height] from "8x4"; a single number gives a height only if `square`. */
export function rectangleOf(text: string, square: boolean): [number, number] | undefined {
  const match = /^([1-9]\d{0,5})(?:[x×]([1-9]\d{0,5}))?$/i.exec(text);
  return match ? [Number(match[1]), Number(match[2] ?? (square ? match[1] : 1))] : undefined;
}

const GRIDS: Record<string, (diagonal?: number) => GridWeights> = {
  grid: () => ({ horizontal: 1, vertical: 1 }),
  bidiagonal: (rising = 0.5) => ({ horizontal: 1, vertical: 1, rising }),
  zgrid: (rising = 2) => ({ horizontal: 1, rising }),
};

function checkNodes(source: string, nodes: number, limit: number): void {
  if (nodes > limit) {
    throw new Refusal(
      `${source} has ${nodes} nodes, so row and column ${limit + 1} of its Laplacian are past the limit. Use at most ${limit}.`,
    );
  }
}

function builtInGraph(text: string, size: unknown, limit: number): Graph | undefined {
  const [name, sizeText = String(size), weightText, extra] = text.split(':');
  const isGrid = Object.hasOwn(GRIDS, name);
  if (!isGrid && !['path', 'cycle', 'skeleton'].includes(name)) return undefined;
  const [width = 0, height = 0] = rectangleOf(sizeText, isGrid) ?? [];
  const weight = weightText === undefined ? undefined : Number(weightText);
  const weighted = weight === undefined || (weight > 0 && isGrid && name !== 'grid');
  if (weighted && extra === undefined && width > 0) {
    checkNodes(`--graph ${text}`, width * height, limit);
    if (isGrid) return gridGraph(width, height, GRIDS[name](weight));
    if (name === 'path' && height === 1) return pathGraph(width);
    if (name === 'cycle' && height === 1 && width >= 3) return cycleGraph(width);
    if (name === 'skeleton' && height === 1 && width in SKELETONS) return skeletonGraph(width);
  }
  throw new Refusal(
    `--graph ${shown(text)} is not a built-in graph. Use ${BUILT_IN}; a cycle has 3 nodes or more, and a weight is above 0. ` +
      'For a file of that name, put ./ before it.',
  );
}

/** An edge list may give each pair of 256 nodes in both directions, or more than once. */
const MOST_EDGES = 2 ** 17;
const MOST_ENTRIES = 2 ** 24;

function wantedGraph(nodes: number, graphFormat: GraphFormat | undefined, isLine: boolean): Wanted {
  const rows = (columns: number): number =>
    columns > 3 ? Math.min(nodes, Math.floor(MOST_ENTRIES / columns)) : MOST_EDGES;
  const advice = `Use at most ${nodes} nodes, in at most ${MOST_EDGES} edges${nodes ** 2 > MOST_ENTRIES ? ` or ${MOST_ENTRIES} entries` : ''}.`;
  return {
    kind: 'graph',
    graphFormat,
    decimalColumn: isLine,
    limit: { columns: nodes, rows, nonZeros: MOST_EDGES, advice },
  };
}

/** The reader of `--graph`. Where a line is expected, a column like 0,5 holds decimal commas. */
export function graphReader(
  expected: 'graph' | 'line',
): (text: string, reading: Reading, request: Record<string, unknown>) => Graph {
  const limit = expected === 'line' ? MAX_LINE : MAX_LANES;
  return (path, reading, request) => {
    const builtIn = builtInGraph(path, expected === 'line' ? undefined : request.size, limit);
    if (builtIn && request.graphFormat !== undefined)
      reading.say(`Note: --graph-format changes nothing, as ${path} is built in.`);
    if (builtIn) return builtIn;
    const given = parseOrRefuse(graphOptions.graphFormat, request.graphFormat, () => '--graph-format');
    const graph = withUserFile(path, (file) => {
      const start = startOf(file);
      const format = given ?? GRAPH_FORMATS.find((name) => start.includes(formatMark(name)));
      return graphOfTable(
        parseTable(file, wantedGraph(limit, format, (format ?? expected) === 'line'), reading),
        format,
      );
    });
    checkNodes(path, graph.nodes, limit);
    return graph;
  };
}

/** For a manifest's details: the name of each node, if its file gave any. */
export function nodeNames(graph?: UserGraph): { nodeNames?: string[] } {
  return graph?.names ? { nodeNames: graph.names } : {};
}

/** Refuses a graph that is too large for one beat, or that `--size` contradicts. */
export function checkLanes({ nodes }: Graph, size?: number | string): void {
  checkNodes('--graph', nodes, MAX_LANES);
  const counts = [false, true].map((square) =>
    rectangleOf(String(size), square)?.reduce((width, height) => width * height),
  );
  if (size !== undefined && !counts.includes(nodes)) {
    throw new Refusal(`--size is ${size}, but the graph has ${nodes} nodes. Leave --size out.`);
  }
}

export const normalised = z.boolean().default(false).describe('Use the normalised Laplacian D^-1/2 L D^-1/2');

/** The Laplacian that `--graph` and `--normalised` stand for. */
export function chosenLaplacian(graph: Graph, isNormalised: boolean): Matrix {
  const matrix = laplacian(graph);
  if (!isNormalised) return matrix;
  const node = matrix.findIndex((row, at) => row[at] <= 0 && row.some((entry) => entry !== 0));
  if (node >= 0) {
    throw new Refusal(
      `--normalised needs positive degrees, but row ${node + 1}, column ${node + 1} of the Laplacian is ${matrix[node][node]}.`,
    );
  }
  return normalisedLaplacian(matrix);
}

/** Shared by `filter` and `txcost`, whose defaults differ. */
export const maxTerms = z
  .int()
  .min(1)
  .max(32)
  .optional()
  .describe(
    'At most this many terms, the identity included (default: 3 for txcost; 4 for filter, 9 for a block, 12 with --response-error)',
  );
