/** The ways in which file names differ between Linux, macOS and Windows. */
import { realpathSync, statSync } from 'node:fs';
import { win32 } from 'node:path';

/** What Finder, Explorer and Office leave in a folder without being asked. */
export function isClutter(name: string): boolean {
  return /^(\.|~\$)|^(thumbs\.db|desktop\.ini|icon\r)$/i.test(name);
}

/** Whether two paths lead to one file, by a link or by a spelling that the file system takes as the same. */
export function isSameFile(path: string, otherPath: string): boolean {
  try {
    const file = statSync(path, { bigint: true });
    const other = statSync(otherPath, { bigint: true });
    // Some network drives on Windows give every file the number 0.
    if (file.ino === 0n) return realpathSync.native(path) === realpathSync.native(otherPath);
    return file.dev === other.dev && file.ino === other.ino;
  } catch {
    return false;
  }
}

/**
 * Why a new file should not have this path on Windows. Node would make it all the same: as a file that Explorer can
 * neither open nor delete or, after a colon, as a hidden stream of another file.
 */
export function faultOnWindows(path: string): string | undefined {
  const name = win32.basename(path);
  const forbidden = /[<>:"|?*]/.exec(name)?.[0];
  if (forbidden) return `Windows does not allow ${forbidden} in a file's name`;
  const device = /^(con|prn|aux|nul|com[1-9]|lpt[1-9]) *(\.|$)/i.exec(name)?.[1];
  if (device) return `Windows keeps the name ${device.toUpperCase()} for a device`;
  return /[. ]$/.test(name) ? "Windows does not allow a file's name to end with a dot or a space" : undefined;
}
