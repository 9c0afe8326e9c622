/** A file's `search`, and the system's `language`. */
import { limits } from '../../../runtime/limits.js';
import { keepsMarcRecord } from '../../../runtime/tables/marc-places.js';
import { searchLanguages, type SearchLanguage, type SearchTable } from '../../../runtime/tables/search.js';
import { quoted } from '../../diagnostics/catalogue.js';
import { at } from '../../diagnostics/problems.js';
import type * as ast from '../../generated/ast.js';
import { partOf } from '../../names/outline.js';
import { complete, type Compilation } from '../compilation.js';

export function languageOf({ problems }: Compilation, setting: ast.Language): SearchLanguage | undefined {
  const language = searchLanguages.find((each) => each === setting.language.toLowerCase());
  return language ?? problems.report('unknown-language', at(setting, 'language'), setting.language, searchLanguages);
}

export function lowerSearch(compilation: Compilation, node: ast.Search): SearchTable | undefined {
  const { problems, descriptors } = compilation;
  const seen = new Set<ast.Field>();
  const fields = complete(
    node.fields.map((entry) => {
      const field = problems.resolve(entry.field, { owner: node.$container.name });
      const descriptor = field && descriptors.get(field);
      if (!descriptor) return undefined;
      const refuse = (reason: string): undefined => problems.report('wrong-field', entry.field, field.name, reason);
      if (partOf(field) !== 'header') return refuse('only fields of the header can be searched');
      if (descriptor.isHidden) return refuse('it is hidden, and a search would give its words away');
      if (keepsMarcRecord(descriptor))
        return refuse('it is a whole MARC record. Give the parts that are wanted fields of their own');
      if (!['text', 'number'].includes(descriptor.type.kind)) return refuse('only text and whole numbers have words');
      if (seen.has(field)) return problems.report('stated-twice', entry.field, quoted(field.name));
      seen.add(field);
      const { weight = 1 } = entry;
      const isAllowed =
        weight === 1 || problems.within(weight, 1, limits.searchWeight, at(entry, 'weight'), 'A weight');
      return isAllowed ? { field: descriptor.number, weight } : undefined;
    }),
  );
  return fields && { fields, language: compilation.language ?? 'english' };
}
