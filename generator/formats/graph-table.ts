import { Refusal, unlessRefused } from '../errors.js';
import { eigenbasis, largestMagnitude } from '../math/eigen.js';
import { type Edge, type Graph, lineGraph } from '../math/graph.js';
import { largest, type Matrix, range, sum } from '../math/matrix.js';
import { counted } from '../messages.js';
import { WEIGHT_HEADING } from './table/edges.js';
import { listed } from './table/parsing.js';
import { checkEntries, numbersOf, placeIn, type Table } from './table.js';
import type { UserGraph } from './user-graph.js';

export const GRAPH_FORMATS = ['adjacency', 'laplacian', 'edges', 'line', 'signed'] as const;
export type GraphFormat = (typeof GRAPH_FORMATS)[number];

/** Differences this small, relative to the largest entry, are the noise of whatever wrote the file. */
const NOISE = 1e-12;
/** Printing a Laplacian to three digits can take its zero eigenvalue about this far below zero. */
const PRINTING = 5e-3;
const DENSE_CHECK_LIMIT = 256;
/** Its square still fits a double. */
export const MAX_WEIGHT = 1e100;

interface Source {
  table: Table;
  values: Matrix;
  refuse(row: number, column: number | undefined, problem: string): never;
}

function eachEntry(values: Matrix, visit: (entry: number, row: number, column: number) => void): void {
  values.forEach((entries, row) => entries.forEach((entry, column) => visit(entry, row, column)));
}

function checkWeight({ refuse }: Source, weight: number, row: number, column: number): void {
  if (weight < 0) refuse(row, column, `the weight ${weight} is negative. Weights are 0 or more.`);
}

function checkSymmetric({ table, values, refuse }: Source): void {
  if (values.length !== values[0].length) {
    throw new Refusal(
      `${table.source} has ${values.length} rows and ${values[0].length} columns. ` +
        'A graph is a square matrix, or a list of edges with the columns from, to and weight.',
    );
  }
  const tolerance = NOISE * largestMagnitude(values);
  eachEntry(values, (entry, row, column) => {
    if (Math.abs(entry - values[column][row]) <= tolerance) return;
    const mirror = `${values[column][row]} at row ${column + 1}, column ${row + 1}`;
    refuse(row, column, `${entry} differs from ${mirror}. A graph's matrix must be symmetric.`);
  });
}

function graphOf(values: Matrix, weight: (row: number, column: number) => number): Graph {
  const edges = range(values.length).flatMap((from) =>
    range(values.length)
      .slice(from)
      .map((to): Edge => [from, to, weight(from, to)]),
  );
  return { nodes: values.length, edges: edges.filter((edge) => edge[2] !== 0) };
}

function fromAdjacency(source: Source): UserGraph {
  checkSymmetric(source);
  eachEntry(source.values, (entry, row, column) => checkWeight(source, entry, row, column));
  return graphOf(source.values, (row, column) => source.values[row][column]);
}

/** Any symmetric matrix is the Laplacian of a graph whose weights may be negative. */
export function graphOfLaplacian(matrix: Matrix): UserGraph {
  const tolerance = NOISE * largestMagnitude(matrix);
  const loops = matrix.map(sum).map((loop) => (Math.abs(loop) > tolerance ? loop : 0));
  const graph = graphOf(matrix, (row, column) => (row === column ? loops[row] : -matrix[row][column]));
  return graph.edges.some((edge) => edge[2] < 0) ? { ...graph, signed: true } : graph;
}

function fromSigned(source: Source): UserGraph {
  checkSymmetric(source);
  return graphOfLaplacian(source.values);
}

/** A normalised or a learned Laplacian has rows that sum below zero, but no negative eigenvalue. */
function fromLaplacian(source: Source): UserGraph {
  const { values, refuse } = source;
  const graph = fromSigned(source);
  const advice = 'For a signed graph, give its Laplacian with --graph-format signed.';
  eachEntry(values, (entry, row, column) => {
    if (row === column ? entry < 0 : entry > 0) {
      refuse(row, column, `${entry} in a Laplacian means a negative weight. ${advice}`);
    }
  });
  const sums = values.map(sum);
  const floor = -PRINTING * largestMagnitude(values);
  const row = sums.indexOf(Math.min(...sums));
  if (sums[row] < floor && (values.length > DENSE_CHECK_LIMIT || eigenbasis(values).values[0] < floor)) {
    refuse(
      row,
      row,
      `${values[row][row]} is less than the row's edge weights, so a self-loop is negative. ${advice}`,
    );
  }
  return graph;
}

/** The columns as from, to and weight, where a header names only the weight. */
function weightLast(source: Source): Source {
  const weight =
    source.table.header?.findIndex(
      (heading) => WEIGHT_HEADING.test(heading) || /^(?:cost|length|distance|strength|value)$/i.test(heading),
    ) ?? -1;
  if (weight < 0 || source.values[0].length !== 3) return source;
  const columns = [...range(3).filter((column) => column !== weight), weight];
  return {
    table: source.table,
    values: source.values.map((row) => columns.map((column) => row[column])),
    refuse: (row, column, problem) =>
      source.refuse(row, column === undefined ? column : columns[column], problem),
  };
}

/** Nodes count from 0 or from 1. A file that declares how many there are may leave the first without an edge. */
function firstNode(named: Set<number>, { source, graph: { nodes } }: Table): number {
  if (named.has(0)) return 0;
  if (nodes === undefined || named.has(nodes)) return 1;
  throw new Refusal(
    `${source} names neither node 0 nor node ${nodes}, so its nodes may count from 0 or from 1. Add the edge 0, 0 or ${nodes}, ${nodes} with weight 0.`,
  );
}

function fromEdges(given: Source): UserGraph {
  const source = weightLast(given);
  const { table, values, refuse } = source;
  if (![2, 3].includes(values[0].length)) {
    refuse(
      0,
      undefined,
      `an edge is from, to and an optional weight, but this row has ${values[0].length} values.`,
    );
  }
  eachEntry(values, (entry, row, column) => {
    if (column === 2) checkWeight(source, entry, row, column);
    else if (!Number.isInteger(entry) || entry < 0)
      refuse(row, column, `${entry} is not a node. Count nodes from 0 or 1.`);
  });
  const named = new Set(values.flatMap((edge) => edge.slice(0, 2)));
  const { nodes = named.size, names, first = firstNode(named, table) } = table.graph;
  const absent = table.graph.nodes ? undefined : range(nodes).find((node) => !named.has(node + first));
  const beyond = values.findIndex(([from, to]) => Math.max(from, to) - first >= nodes);
  if (absent === undefined && beyond >= 0)
    refuse(beyond, undefined, `the file declares only ${nodes} nodes.`);
  if (absent !== undefined) {
    const [last, node] = [largest([...named]), absent + first];
    const row = values.findIndex((edge) => edge.slice(0, 2).includes(last));
    const advice = `To keep it as an isolated node, add the edge ${node}, ${node} with weight 0.`;
    refuse(
      row,
      values[row].indexOf(last),
      `there is a node ${last}, but no edge names node ${node}. ${advice}`,
    );
  }
  const seen = new Map<string, { edge: Edge; row: number }>();
  values.forEach(([a, b, weight = 1], row) => {
    const edge: Edge = [Math.min(a, b) - first, Math.max(a, b) - first, weight];
    const key = edge.slice(0, 2).join();
    const earlier = seen.get(key) ?? { edge, row };
    if (earlier.edge[2] !== weight) {
      refuse(
        row,
        2,
        `line ${table.lines[earlier.row]} gives this edge the weight ${earlier.edge[2]}, not ${weight}.`,
      );
    }
    seen.set(key, earlier);
  });
  const edges = [...seen.values()].map(({ edge }) => edge).filter((edge) => edge[2] !== 0);
  return { nodes, edges: edges.sort((a, b) => a[0] - b[0] || a[1] - b[1]), ...(names && { names }) };
}

function fromLine(source: Source): UserGraph {
  const { values, refuse } = source;
  if (values.length > 1 && values[0].length > 1)
    refuse(0, 1, "a line's edge weights are one row or one column.");
  eachEntry(values, (entry, row, column) => checkWeight(source, entry, row, column));
  return lineGraph(values.flat());
}

const READERS: Record<GraphFormat, (source: Source) => UserGraph> = {
  adjacency: fromAdjacency,
  laplacian: fromLaplacian,
  edges: fromEdges,
  line: fromLine,
  signed: fromSigned,
};

/** The sign of most entries off the diagonal decides, so that a stray one is the one that gets named. */
function matrixFormat(values: Matrix): GraphFormat {
  const signs = values.flatMap((row, node) => row.filter((_, other) => other !== node).map(Math.sign));
  return sum(signs) < 0 && values.some((row, node) => row[node] > 0) ? 'laplacian' : 'adjacency';
}

function detectFormat(source: Source): GraphFormat {
  const { table, values } = source;
  const [rows, columns] = [values.length, values[0].length];
  if (table.graph.form) return table.graph.form === 'edges' ? 'edges' : matrixFormat(values);
  if (columns === 1 || (rows === 1 && columns > 3)) return 'line';
  if (columns > 3) return matrixFormat(values);
  if (rows > 1 && rows !== columns) return 'edges';
  // Up to 3 × 3, a table also has the shape of an edge list. Nobody lists an edge twice or without weight.
  const other = rows === 1 ? 'line' : matrixFormat(values);
  if (unlessRefused(() => fromEdges(source))?.edges.length !== rows) return other;
  if (!unlessRefused(() => READERS[other](source))) return 'edges';
  throw new Refusal(
    `${table.source} is ambiguous: its ${rows} rows and ${columns} columns make a list of edges and also ` +
      `${other === 'line' ? "a line's weights" : 'a matrix'}. Add --graph-format edges or --graph-format ${other}.`,
  );
}

const FORMAT_WORDS: Record<GraphFormat, string> = {
  adjacency: 'an adjacency matrix',
  laplacian: 'a Laplacian',
  edges: 'a graph',
  line: 'a line',
  signed: 'a signed Laplacian',
};

/** The graph that a table describes, which the user is told. Without a format, its shape and signs decide. */
export function graphOfTable(table: Table, given?: GraphFormat): UserGraph {
  const source: Source = {
    table,
    values: numbersOf(table),
    refuse(row, column, problem) {
      throw new Refusal(`${placeIn(table, row, table.graph.columns?.[column ?? -1] ?? column)}: ${problem}`);
    },
  };
  checkEntries(
    table,
    (entry) =>
      Math.abs(entry) > MAX_WEIGHT &&
      `${entry} is past the limit of ${MAX_WEIGHT}. Scale all the weights down.`,
  );
  if (table.graph.form === 'edges' && (given ?? 'edges') !== 'edges')
    throw new Refusal(
      `${table.source} is a list of edges, so --graph-format ${given} does not fit it. Leave that out.`,
    );
  const format = given ?? detectFormat(source);
  const graph = READERS[format](source);
  if (graph.nodes !== (table.graph.nodes ?? graph.nodes))
    throw new Refusal(
      `${table.source} declares ${table.graph.nodes} nodes, and its matrix has ${graph.nodes}.`,
    );
  const loops = graph.edges.filter(([from, to]) => from === to).length;
  const parts = [
    counted(graph.nodes, graph.names ? 'named node' : 'node'),
    counted(graph.edges.length - loops, 'edge'),
  ];
  table.report(
    `${FORMAT_WORDS[format]} with ${listed(loops > 0 ? [...parts, counted(loops, 'self-loop')] : parts)}`,
  );
  return graph;
}
