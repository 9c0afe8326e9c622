/** Commands that a message suggests, quoted so that they can be pasted into the user's shell. */

export type Shell = 'sh' | 'cmd' | 'powershell';

/** No shell gives any of these a meaning. PowerShell does to a leading @, and to a comma. */
const plain = /^(?!@)[\p{L}\p{M}\p{N}_./:@+-]+$/u;

/** Windows programs read the backslashes before a double quote as escapes, unless they are doubled. */
function withClosingBackslashesDoubled(word: string): string {
  return word.replace(/\\+(?="|$)/g, '$&$&');
}

/** Each uses double quotes wherever they are enough, since those are the only ones that all three shells know. */
const quoters: Record<Shell, (word: string) => string> = {
  sh: (word) => (/["$`!]|\\(\\|\n|$)/.test(word) ? `'${word.replaceAll("'", `'\\''`)}'` : `"${word}"`),

  cmd(word) {
    const quote = (part: string): string => `"${withClosingBackslashesDoubled(part).replaceAll('"', '""')}"`;
    // %NAME% is replaced even within quotes, and can be escaped only outside them.
    return /%.*%/.test(word) ? word.split('%').map(quote).join('^%') : quote(word);
  },

  powershell(word) {
    // Version 5.1 puts quotes round a word that has a space, and escapes nothing within them.
    const passed = /\s/.test(word) ? word.replace(/\\+$/, '$&$&') : word;
    return /["“”„$`]/.test(word) ? `'${passed.replace(/['‘’‚‛]/g, '$&$&')}'` : `"${passed}"`;
  },
};

export function commandFor(shell: Shell, words: readonly string[]): string {
  return words.map((word) => (plain.test(word) ? word : quoters[shell](word))).join(' ');
}

/**
 * `words` begins with the program, as in `['carrel', 'check', path]`. A program on Windows cannot tell which shell
 * started it, so in the rare case that cmd and PowerShell need different quoting, both forms are given.
 */
export function suggestedCommand(words: readonly string[], platform = process.platform): string {
  if (platform !== 'win32') return commandFor('sh', words);
  const forCmd = commandFor('cmd', words);
  const forPowerShell = commandFor('powershell', words);
  return forCmd === forPowerShell ? forCmd : `${forCmd}\n    or, in PowerShell: ${forPowerShell}`;
}
