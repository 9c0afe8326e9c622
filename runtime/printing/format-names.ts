export const reportFormats = ['text', 'html', 'pdf', 'csv'] as const;
export type ReportFormat = (typeof reportFormats)[number];
