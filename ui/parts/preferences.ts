/** Small choices that this browser remembers. Where it forbids storage, they last until the page is closed. */

const unstored = new Map<string, string>();

export function preference(name: string): string | undefined {
  try {
    return unstored.get(name) ?? localStorage.getItem(`carrel-${name}`) ?? undefined;
  } catch {
    return undefined;
  }
}

export function setPreference(name: string, value: string): void {
  try {
    localStorage.setItem(`carrel-${name}`, value);
  } catch {
    unstored.set(name, value);
  }
}
