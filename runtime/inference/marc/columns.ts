/** The fields that a MARC file might be given, each profiled by the values that the file has for it. */
import { looseHeading } from '../../exchange/grid/headings.js';
import { foundAt } from '../../exchange/marc/places.js';
import type { MarcRecord } from '../../exchange/marc/record.js';
import type { ReadOptions } from '../../exchange/options.js';
import { isControlTag, marcPlaces, type MarcPlace } from '../../tables/marc-places.js';
import { Profile } from '../profile.js';
import { copyHeadings, type Holdings } from './holdings.js';
import type { Survey } from './survey.js';
import { kohaNumber, usualFields, type UsualField } from './usual-fields.js';

interface WrittenPlace {
  readonly written: string;
  readonly place: MarcPlace;
  readonly isUnimarc: boolean;
}

export class MarcColumn {
  readonly profile: Profile;
  private readonly places: readonly WrittenPlace[];

  constructor(
    readonly usual: UsualField,
    options: ReadOptions,
  ) {
    const { heading, marc21, unimarc } = usual;
    this.profile = new Profile({ heading, marc: marc21 || unimarc || undefined }, options);
    this.places = [marc21, unimarc].flatMap((all, flavour) =>
      (all ? all.split(', ') : []).map((written) => ({
        written,
        place: marcPlaces(written)?.[0] as MarcPlace,
        isUnimarc: flavour === 1,
      })),
    );
  }

  valuesIn(record: MarcRecord, isUnimarc: boolean): string[] {
    const values = this.places.flatMap((one) => {
      return one.isUnimarc === isUnimarc ? foundAt(record, one.place, isUnimarc).map(({ text }) => text) : [];
    });
    // A year such as 19uu stays in the kept record, and does not make text of the rest.
    return this.usual.heading === 'year' ? values.filter((value) => /^\d{4}$/.test(value)) : values;
  }

  add(values: readonly string[], place: number): void {
    const { isList = values.length > 1 } = this.usual;
    if (values.length > 0) this.profile.add(isList ? values : values[0], place);
  }

  /** Its `marc` option. It keeps the places that this file does not use, since the next may. */
  option(flavours: readonly boolean[]): string | undefined {
    const places = this.places.filter(({ isUnimarc }) => flavours.includes(isUnimarc));
    const written = places.map((one) =>
      one.isUnimarc && !isControlTag(one.place.tag) ? `unimarc ${one.written}` : one.written,
    );
    return [...new Set(written)].join(', ') || undefined;
  }
}

export function titleColumns(survey: Survey, holdings: readonly Holdings[], options: ReadOptions): MarcColumn[] {
  const isKoha = holdings.some(({ tag, codes }) => tag === '952' && codes.barcode === 'p');
  const known = [usualFields[0], ...(isKoha ? [kohaNumber] : []), ...usualFields.slice(1)];
  const taken = new Set(known.map(({ heading }) => looseHeading(heading)));
  const carried = [...survey.carried].filter((name) => !taken.has(looseHeading(name)));
  return [...known, ...carried.map((heading) => ({ heading, marc21: '', unimarc: '' }))].map(
    (usual) => new MarcColumn(usual, options),
  );
}

/** `holdings` has those of MARC 21, and those of UNIMARC. */
export function copyColumns(holdings: readonly (readonly Holdings[])[], options: ReadOptions): MarcColumn[] {
  return copyHeadings.map((heading) => {
    const [marc21, unimarc] = holdings.map((all) =>
      all.flatMap(({ tag, codes }) => (codes[heading] ? tag + codes[heading] : [])).join(', '),
    );
    return new MarcColumn({ heading, marc21, unimarc, isList: false }, options);
  });
}
