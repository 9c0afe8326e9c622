/** A record as the pages are given it. */
import { Records, type FoundRecord, type WatchedView } from '../evaluation/frame.js';
import type { RecordKind } from '../records/record-kind.js';
import type { AnswerRow } from '../transactions/answers.js';
import type { Scalar } from '../values/constraints.js';
import type { Row } from '../values/value.js';
import { jsonValue, plainText } from '../values/write.js';
import { idOf } from './record-ids.js';
import { RecordNamer } from './record-names.js';
import { isOneToOne, type Sight } from './sight.js';
import type { RecordLink, ShownRecord } from './views.js';

/** Its methods read records, so on a remote store they are to be called inside `fetching`. */
export class Presenter extends RecordNamer {
  constructor(sight: Sight, view: WatchedView) {
    super(sight, new Records(view));
  }

  valuesOf(kind: RecordKind, row: Row): AnswerRow {
    return Object.fromEntries(
      this.sight.fieldsOf(kind).flatMap(({ name, type, slot }) => {
        const value = row[slot];
        return value === undefined ? [] : [[name, jsonValue(type, value)]];
      }),
    );
  }

  linkTo(kind: RecordKind, row: Row): RecordLink {
    const keys = this.sight.seesAll(kind, kind.keys) ? kind.keys : [];
    return {
      file: kind.name,
      keys: keys.map(({ type, slot }) => plainText(type, row[slot] as Scalar)),
      label: this.nameOf(kind, row),
    };
  }

  record(kind: RecordKind, { key, row }: FoundRecord): ShownRecord {
    const links = this.sight.referencesFrom(kind).flatMap((reference) => {
      const found = this.referredTo(reference, row).map((each) => this.linkTo(reference.target, each.row));
      return found.length > 0 ? [[reference.field.name, found] as const] : [];
    });
    const header = this.headerOf(kind, row);
    return {
      ...this.linkTo(kind, row),
      id: idOf(this.sight, kind, key),
      values: this.valuesOf(kind, row),
      links: Object.fromEntries(links),
      header: kind.header && header && this.linkTo(kind.header, header.row),
    };
  }

  withCompanions(kind: RecordKind, found: FoundRecord): ShownRecord {
    const companions = this.sight
      .referencesTo(kind)
      .filter(isOneToOne)
      .flatMap(({ source }) => {
        const companion = this.records.find(source, source.keyOf(found.row));
        return companion ? this.record(source, companion) : [];
      });
    return { ...this.record(kind, found), companions };
  }
}
