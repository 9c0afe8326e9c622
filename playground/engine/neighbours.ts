/** The text of the files that stand beside a definition, such as a calendar's closed days, by path. */
export type Neighbours = Readonly<Record<string, string>>;

/** Tells the language server of them. */
export const neighboursChanged = 'carrel/neighbours';

/** A file that was dropped in has lost its folder, so its name alone will do. */
export function neighbourIn(neighbours: Neighbours, path: string): string | undefined {
  const found = [path.replace(/^.*\//, ''), path.replace(/^\.\//, '')].find((name) => Object.hasOwn(neighbours, name));
  return found && neighbours[found];
}
