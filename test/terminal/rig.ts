import { readFileSync } from 'node:fs';

export const notesPath = 'test/terminal/notes.carrel';
export const notesText = readFileSync(notesPath, 'utf8');
