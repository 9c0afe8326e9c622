import sortedBTree from 'sorted-btree';

// The package is CommonJS, and loaders differ on whether its default export is the class or holds it.
export const SortedMap: typeof sortedBTree.default = sortedBTree.default ?? sortedBTree;
