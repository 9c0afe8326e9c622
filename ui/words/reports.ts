export const reportWords = {
  title: 'Reports',
  none: 'There are no reports',
  print: 'Print',
  saveAs: 'Save as',
  formats: { text: 'Text', html: 'Web page', pdf: 'PDF', csv: 'CSV file' },
  preview: 'Preview',
  give: (labels: readonly string[]): string => `Fill in ${new Intl.ListFormat('en').format(labels)} to see it`,
  onlyFirst: (pages: number): string => `These are its first ${pages} pages. Printing and saving give all of it.`,
  more: 'Show more pages',
};
