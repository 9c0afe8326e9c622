/** A first pass over a MARC file: its flavours, its copies and its articles, and so which columns to try. */
import { carriedValues } from '../../exchange/marc/carried.js';
import { unfiledStart, withoutBrackets } from '../../exchange/marc/non-filing.js';
import { foundAt, type Found } from '../../exchange/marc/places.js';
import { isUnimarc, type MarcRecord } from '../../exchange/marc/record.js';
import { marcPlaces, type MarcPlace } from '../../tables/marc-places.js';
import { isName } from '../names.js';
import { ArticleSurvey } from './articles.js';
import { HoldingsSurvey } from './holdings.js';
import { usualFields } from './usual-fields.js';

/** Gives a function that finds the first value of one of the usual fields. */
function firstOf(heading: string): (record: MarcRecord, isUnimarc: boolean) => Found | undefined {
  const usual = usualFields.find((one) => one.heading === heading);
  const places = [usual?.marc21, usual?.unimarc].map((written) => marcPlaces(written ?? '')?.[0] as MarcPlace);
  return (record, flavour) => foundAt(record, places[Number(flavour)], flavour)[0];
}

const titleIn = firstOf('title');
const subtitleIn = firstOf('subtitle');
const languageIn = firstOf('language');

/** A record's title, and the start of it that the record says is not filed. */
export function filedTitle(record: MarcRecord, flavour: boolean): { title?: string; unfiled?: string } {
  const found = titleIn(record, flavour);
  return found ? { title: withoutBrackets(found.text), unfiled: unfiledStart(found, flavour) } : {};
}

export class Survey {
  records = 0;
  unimarcRecords = 0;
  readonly articles = new ArticleSurvey();
  /** For MARC 21, and for UNIMARC. */
  readonly holdings = [new HoldingsSurvey(), new HoldingsSurvey()];
  /** The fields that an export by Carrel has put in 887. */
  readonly carried = new Set<string>();

  /** How many more of the titles that have subtitles end in punctuation than do not. */
  private punctuated = 0;

  get isPunctuated(): boolean {
    return this.punctuated >= 0;
  }

  add(record: MarcRecord): void {
    const flavour = isUnimarc(record);
    this.records++;
    this.unimarcRecords += Number(flavour);
    this.holdings[Number(flavour)].add(record);
    const { title, unfiled } = filedTitle(record, flavour);
    this.articles.add(title, unfiled, languageIn(record, flavour)?.text);
    if (title && subtitleIn(record, flavour)) this.punctuated += /[,.:;=]$/.test(title) ? 1 : -1;
    for (const name of carriedValues(record).keys()) if (isName(name)) this.carried.add(name);
  }
}
