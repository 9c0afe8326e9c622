/** Builds schemas that the compiler holds to the table types: a property or case that is left out does not compile. */
import * as v from 'valibot';

export type Shape<T> = v.GenericSchema<unknown, T>;

type Entries<T> = { readonly [Key in keyof T]-?: Shape<T[Key]> };

/** An object with these properties and no others. */
export function object<T>(entries: Entries<T>): Shape<T> {
  return v.strictObject(entries as v.ObjectEntries) as Shape<unknown> as Shape<T>;
}

/** The member of a union that has this tag, perhaps among others, less the tag. */
type Member<T, Tag extends string, Case> =
  T extends Record<Tag, infer Tags> ? (Case extends Tags ? Omit<T, Tag> : never) : never;

/** A union of objects, told apart by the property `tag`. */
export function cases<T extends Record<Tag, string>, Tag extends string>(
  tag: Tag,
  all: { readonly [Case in T[Tag]]: Entries<Member<T, Tag, Case>> },
): Shape<T> {
  const options = Object.entries(all).map(([name, entries]) =>
    v.strictObject({ [tag]: v.literal(name), ...(entries as v.ObjectEntries) }),
  );
  return v.variant(tag as string, options as v.VariantOptions<string>) as Shape<unknown> as Shape<T>;
}

/** Takes a list of every member of `T`. */
export function oneOf<T extends string>(): <const List extends readonly T[]>(
  list: List & ([T] extends [List[number]] ? unknown : never),
) => Shape<T> {
  return (list) => v.picklist(list as readonly T[]);
}

export function whole(least: number, most: number): Shape<number> {
  return v.pipe(v.number(), v.integer(), v.minValue(least), v.maxValue(most));
}

export function some<T>(item: Shape<T>): Shape<readonly T[]> {
  return v.pipe(v.array(item), v.nonEmpty());
}

export const anyWhole = whole(-Number.MAX_SAFE_INTEGER, Number.MAX_SAFE_INTEGER);
export const words: Shape<string> = v.pipe(v.string(), v.nonEmpty());
export const doc = v.optional(v.string());
export const label = v.optional(words);
export const maybeTrue = v.optional(v.boolean());
export const byte = whole(0, 255);
/** A file's or a field's. */
export const smallNumber = whole(1, 255);
