import { readFileSync } from 'node:fs';

export const notesPath = 'test/runtime/terminal/notes.carrel';
export const notesText = readFileSync(notesPath, 'utf8');
