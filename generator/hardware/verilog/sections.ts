import type { Netlist } from '../../adders/graph/netlist.js';
import { largest, range } from '../../math/matrix.js';

/** Nodes of one cycle and one label, in an order in which they can be computed. */
export interface Section {
  label: string;
  nodes: number[];
}

/** For each cycle, its nodes in few sections: each takes every node of its label that is or becomes ready. */
export function sectionsByCycle({ graph, schedule }: Netlist): Section[][] {
  const { cycles } = schedule;
  const readers: number[][] = graph.nodes.map(() => []);
  const waiting = graph.nodes.map((node, index) => {
    const sources = node.operands.filter((term) => term.node !== 0 && cycles[term.node] === cycles[index]);
    for (const term of sources) readers[term.node].push(index);
    return sources.length;
  });
  const members: number[][] = range(Math.max(schedule.latency, 1)).map(() => []);
  for (let index = 1; index < graph.nodes.length; index++) members[cycles[index]].push(index);

  return members.map((nodes) => {
    const ready = new Map<string, number[]>();
    const offer = (node: number): void => {
      const { label } = graph.nodes[node];
      if (!ready.has(label)) ready.set(label, []);
      ready.get(label)?.push(node);
    };
    nodes.filter((node) => waiting[node] === 0).forEach(offer);
    const placed = new Set<number>();
    const sections: Section[] = [];
    for (const first of nodes) {
      if (placed.has(first)) continue;
      const { label } = graph.nodes[first];
      const taken = ready.get(label) ?? [];
      for (const node of taken) {
        placed.add(node);
        for (const reader of readers[node]) if (--waiting[reader] === 0) offer(reader);
      }
      ready.delete(label);
      sections.push({ label, nodes: taken.sort((a, b) => a - b) });
    }
    return sections;
  });
}

/** For each cycle, the most nodes that a change ripples through. */
export function longestChains({ graph, schedule }: Netlist): number[] {
  const longest = range(Math.max(schedule.latency, 1)).map(() => 0);
  const chains: number[] = [];
  graph.nodes.forEach((node, index) => {
    const cycle = schedule.cycles[index];
    const before = node.operands.map((term) =>
      schedule.cycles[term.node] === cycle ? chains[term.node] : 0,
    );
    chains.push(node.op === 'delay' || before.length === 0 ? 0 : 1 + largest(before));
    longest[cycle] = Math.max(longest[cycle], chains[index]);
  });
  return longest;
}
