/** The name under which a report's parameter goes in a query, where `format` is taken. */
export function queryName(parameter: string): string {
  return parameter === 'format' ? 'with.format' : parameter;
}
