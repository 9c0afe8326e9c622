/** Gives whole numbers below a limit, the same ones for the same seed. */
export function seeded(seed: number): (limit: number) => number {
  return (limit) => (seed = (seed * 48_271) % 2_147_483_647) % limit;
}
