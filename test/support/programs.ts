import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

export const isWindows = process.platform === 'win32';

/** The path of a program that is on PATH, or in one of the other folders. */
export function findProgram(name: string, alsoIn: string[] = []): string | undefined {
  const folders = [...(process.env.PATH ?? '').split(delimiter), ...alsoIn];
  const fileName = isWindows ? `${name}.exe` : name;
  return folders.map((folder) => join(folder, fileName)).find((candidate) => existsSync(candidate));
}
