/** The figures are counted from the sample's files. Today is 2 September 1969. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { compileWithScenarios } from '../../language/compiler/compile.js';
import { runScenario } from '../../runtime/scenarios/run-scenario.js';
import { succeed } from '../support/command.js';
import { scratchFolder } from '../support/environment.js';
import { example, report, squeezed } from '../support/examples.js';
import { answers, roll, rowsOf } from '../support/runtime.js';

const { folder, definition, definitionPath, tables, sample, open } = await example('laval');
const { scenarios, diagnostics } = await compileWithScenarios(definition);
const typed = async (script: string) => answers(await open(), script);

it.each(scenarios.map((one) => [one.title, one] as const))('%s', async (_, scenario) => {
  expect(await runScenario(tables, scenario)).toEqual([]);
});

it('has no warning', () => {
  expect(diagnostics).toEqual([]);
});

it('runs its demo with the one failure that the script speaks of', async () => {
  const rows = await typed(readFileSync(`${folder}/demo.txt`, 'utf8'));
  expect(rows.filter((row) => /^(REFUSED|INVALID)/.test(row))).toEqual([expect.stringContaining('9999999')]);
});

it('shows the record of figure 5, whose number is 21E88E in hexadecimal', async () => {
  expect(await typed(`@Afficher:${0x21e88e}:`)).toEqual([
    'A TOKYO BUNRIKA DAIGURU, SCIENCE REPORTS',
    'B 000010 SC',
    'D ANNUAL REPORTS OF SCIENCES',
    'Q NO 50-67, 83, 97',
    'T CHIMIE',
    'T CHIMIE INDUSTRIELLE',
    'U A ET B C',
    'V A-B C',
    'W VIDE',
    'X REVUE ANNUELLE DE CHIMIE',
    "Y CE DOSSIER EST DRESSE A TITRE D'EXEMPLE SEULEMENT.",
  ]);
});

describe('accession numbers', () => {
  it.each(['0000000', '9999999', '10000000'])('%s is refused, however the record is written', async (number) => {
    const script = `@Créer:${number}/X/SC:@Renvoyer:${number}/X/310000:@Périodiques.add:${number}/X/SC:`;
    expect(await typed(script)).toEqual(
      Array(3).fill(expect.stringMatching(/^INVALID matricule: .*outside the range/)),
    );
    const files = { 'Périodiques.csv': sample['Périodiques.csv'].replace('2222222', number) };
    await expect(open(undefined, files)).rejects.toThrow(/matricule: .*outside the range/);
  });

  it('run from 0000001 to 9999998, each used once', async () => {
    expect(await typed('@Créer:1/Zoo a/SC:9999998/Zoo b/sc:1/Autre/SC:@Chercher:zoo:')).toEqual([
      'A Zoo a',
      'B 100000 SC',
      'A Zoo b',
      'B 100000 SC',
      'REFUSED Le matricule 0000001 est déjà pris',
      '0000001 Zoo a (SC)',
      '9999998 Zoo b (SC)',
    ]);
  });
});

describe('amendments', () => {
  const letters = [...'CDEFGHIJKLMNOPQRSTUVWXY'];

  it('set and remove each lettered field, and no other', async () => {
    const library = await open();
    await answers(library, '@Créer:7/Titre/SA:');
    const amend = (lettre: string, texte?: string) => rowsOf(library, 'Amender', { matricule: 7, lettre, texte });
    const screenOf = (shown: string[]) => shown.map((lettre) => ({ matricule: 7, lettre, texte: `é ${lettre}` }));
    for (const [at, letter] of letters.entries())
      expect((await amend(letter, `é ${letter}`)).slice(2)).toEqual(screenOf(letters.slice(0, at + 1)));
    for (const [at, letter] of letters.entries())
      expect((await amend(letter)).slice(2)).toEqual(screenOf(letters.slice(at + 1)));
  });

  it('take a field longer than a whole record of 1968', async () => {
    const note = 'Fondé à Québec. '.repeat(2500).trim();
    expect(await typed(`@Afficher:1900000:@Amender:l/${note}:`)).toContain(`L ${note}`);
  });

  it.each([
    ['@Amender:N/Orgue|Chant:', ['N Orgue', 'N Chant']],
    ['@Amender:A/Nouveau titre:', ['A Nouveau titre']],
    ['@Amender:F/Lyon|Paris:', ['REFUSED La zone F ne se répète pas']],
    ['@Amender:A:', ['REFUSED Le titre ne peut pas être effacé']],
    ['@Amender:Z/x:', ["REFUSED Il n'y a pas de zone Z"]],
    ['@Classer:hh/0-1-0-1-1:', ['B 010011 HH']],
    ['@Classer:ZZ:', [expect.stringMatching(/^REFUSED .*ZZ/)]],
    ['@Supprimer:non:', ['REFUSED Le dossier 0880000 est conservé']],
    ['@Supprimer:oui:@Afficher:880000:', ['OK', 'REFUSED Aucun dossier 0880000']],
  ])('%s', async (script, expected) => {
    expect(await typed(`@Afficher:880000:${script}`)).toEqual(expect.arrayContaining(expected));
  });

  it('go to no record from a list of titles', async () => {
    expect((await typed('@Afficher:880000:@Chercher:ann:@Amender:F/Paris:')).at(-1)).toMatch(/^INVALID .*last shown/);
  });

  it('are seen at once, and after a restart', () => {
    const store = ['--data', join(scratchFolder(), 'data')];
    const run = (input: string) => succeed(['run', definitionPath, ...store], { input });
    succeed(['import', definitionPath, `${folder}/sample`, ...store]);
    expect(run('@Afficher\n880000\n@Amender\nF/Trois-Rivières\n')).toMatch(/F Lyon\n[^]* F Trois-Rivières\n/);
    expect(run('@Afficher\n880000\n')).toContain(' F Trois-Rivières\n');
  });
});

describe('see-references', () => {
  it('lead to the title as it now stands', async () => {
    expect((await typed('@Afficher:310000:@Amender:A/Chimie boréale:@Afficher:740000:')).slice(-2)).toEqual([
      'B 000100 SCC',
      'VOIR 0310000 Chimie boréale',
    ]);
  });

  it.each([
    ['@Renvoyer:5/X/6:', 'Aucun dossier 0000006'],
    ['@Renvoyer:5/X/740000:', '0740000 est lui-même un renvoi, à 0310000'],
    ['@Afficher:310000:@Supprimer:OUI:', 'Le renvoi 0740000 mène à ce dossier'],
    ['@Pointer:740000/1:', '0740000 est un renvoi : voir 0310000'],
  ])('never lead nowhere: %s', async (script, reason) => {
    expect((await typed(script)).at(-1)).toBe(`REFUSED ${reason}`);
  });

  it('file among the titles, past French articles and accents', async () => {
    const lines = await report(await open(), 'Catalogue');
    expect(lines.flatMap((line) => /\d{7}$/.exec(line) ?? []).map(Number)).toEqual([
      150000, 310000, 520000, 740000, 880000, 1200000, 1250000, 1900000, 2222222,
    ]);
    expect(lines).toContain('voir Études laurentiennes');
  });
});

describe('issues', () => {
  it('are checked in once, and a gap is pointed out', async () => {
    expect(await typed('@Pointer:1200000/192:1200000/192:1200000/191:1200000/200:')).toEqual([
      'Écho des hôpitaux, no 192 : reçu',
      'Il manque le no 191',
      'REFUSED Le no 192 a déjà été reçu le 1969-09-02',
      'Écho des hôpitaux, no 191 : reçu',
      "REFUSED Le no 200 n'est pas attendu. Annoncez-le par @1-21",
    ]);
  });

  it('are foreseen from the first one', async () => {
    const library = await open();
    await answers(library, '@Attendre:520000/20/1969-09-01/365:@Pointer:520000/20:');
    expect(await rowsOf(library, 'Périodiques.Fascicule.show', { matricule: 520000, numéro: 21 })).toMatchObject([
      { attendu: '1970-09-01' },
    ]);
  });

  it('are claimed when 30 days late, and every 30 days until they come', async () => {
    let today = '1969-08-03';
    const library = await open(() => today);
    const claimedOn = async (day: string) => {
      today = day;
      return squeezed(await roll(library, '@Réclamer::')).flatMap((line) => /no \d+ .*avis \d$/.exec(line) ?? []);
    };
    expect(await claimedOn('1969-08-03')).toEqual([]);
    expect(await claimedOn('1969-08-04')).toEqual(['no 102 attendu le 1969-07-05 avis 1']);
    expect(await claimedOn('1969-09-02')).toEqual(['no 86 attendu le 1969-07-15 avis 1']);
    expect(await claimedOn('1969-09-03')).toEqual(['no 102 attendu le 1969-07-05 avis 2']);
    await answers(library, '@Pointer:150000/102:');
    expect((await claimedOn('1969-10-03')).join()).not.toContain('no 102');
  });
});

it('prints the daily checking list by branch', async () => {
  const library = await open();
  await answers(library, '@Pointer:880000/76:');
  expect((await report(library, 'Pointage')).slice(2)).toEqual([
    'HMU Musique',
    "0880000 Les Cahiers de l'orgue 76 1969-08-31 reçu",
    'SA Agriculture',
    "0150000 L'Actualité agronomique du Saint-Laurent 102 1969-07-05 en retard",
    "0150000 L'Actualité agronomique du Saint-Laurent 104 1969-09-03 attendu",
    'SC Sciences',
    '1200000 Écho des hôpitaux 191 1969-08-25 en retard',
    'SCC Sciences, chimie',
    '0310000 Annales de chimie boréale 86 1969-07-15 en retard',
    'Fascicules : 5',
  ]);
});

it('counts entries, references, titles, current and incomplete titles by branch', async () => {
  expect((await report(await open(), 'Statistiques')).slice(2)).toEqual([
    'Humanités',
    'HH Bibliothèque générale 3 1 2 1 1',
    'HMU Musique 1 0 1 1 0',
    'Total 4 1 3 2 1',
    'Sciences',
    'SA Agriculture 1 0 1 1 0',
    'SC Sciences 2 0 2 1 1',
    'SCC Sciences, chimie 2 1 1 1 1',
    'Total 5 1 4 3 2',
    'Total général 9 2 7 5 3',
  ]);
});
