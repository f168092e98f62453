import type { Cell, Module, Modules, Net } from '../../modules.js';

/** A cell that copies `from` to `to`. */
export function wire(from: Net[], to: Net[]): Cell {
  return {
    type: '$pos',
    parameters: {},
    port_directions: { A: 'input', Y: 'output' },
    connections: { A: from, Y: to },
  };
}

/** The module with the cells of every instance in place of the instance. Nets of its own keep their numbers. */
export function flattened(modules: Modules, top: Module): Module {
  const cells: Record<string, Cell> = {};
  // Yosys's numbers are positive.
  let lastNet = 0;
  const inline = (module: Module, path: string, renamed: (nets: Net[]) => Net[]): void => {
    for (const [name, cell] of Object.entries(module.cells)) {
      const connections = Object.entries(cell.connections).map(
        ([port, nets]) => [port, renamed(nets)] as const,
      );
      const inner = Object.hasOwn(modules, cell.type) ? modules[cell.type] : undefined;
      if (!inner || Object.values(inner.ports).some(({ direction }) => direction === 'inout')) {
        cells[path + name] = { ...cell, connections: Object.fromEntries(connections) };
        continue;
      }
      const numbers = new Map<Net, Net>();
      const inside = (nets: Net[]): Net[] =>
        nets.map((net) => {
          if (typeof net === 'number' && !numbers.has(net)) numbers.set(net, --lastNet);
          return numbers.get(net) ?? net;
        });
      for (const [port, nets] of connections.filter(([, { length }]) => length > 0)) {
        const { direction, bits } = inner.ports[port];
        cells[`${path}${name} ${port}`] =
          direction === 'input' ? wire(nets, inside(bits)) : wire(inside(bits), nets);
      }
      inline(inner, `${path}${name}  `, inside);
    }
  };
  inline(top, '', (nets) => nets);
  return { ...top, cells };
}
