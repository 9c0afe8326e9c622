/** A scope is a list of layers, and a name means the first thing of that name in the first layer that has one. */
import type { AstNode } from 'langium';

export type NamedNode = AstNode & { readonly name?: string };

export interface ScopeLayer {
  readonly byName: ReadonlyMap<string, readonly NamedNode[]>;
  /** Leaves out some of the nodes, so that one map serves many places. */
  readonly admits?: (node: NamedNode) => boolean;
}

export function layerOf(nodes: readonly NamedNode[]): ScopeLayer {
  const byName = new Map<string, NamedNode[]>();
  for (const node of nodes) {
    if (node.name !== undefined && !byName.get(node.name)?.push(node)) byName.set(node.name, [node]);
  }
  return { byName };
}

export function only(layer: ScopeLayer, admits: (node: NamedNode) => boolean): ScopeLayer {
  const already = layer.admits;
  return { byName: layer.byName, admits: already ? (node) => already(node) && admits(node) : admits };
}

export function lookUp(layers: readonly ScopeLayer[], name: string): NamedNode | undefined {
  for (const { byName, admits } of layers) {
    const found = byName.get(name)?.find((node) => !admits || admits(node));
    if (found) return found;
  }
  return undefined;
}

export function namesIn(layers: readonly ScopeLayer[]): string[] {
  const names = new Set(layers.flatMap(({ byName }) => [...byName.keys()]));
  return [...names].filter((name) => lookUp(layers, name));
}
