/** The message that starts with `/`, whose values last for the rest of a transmission. */
import type { Records } from '../evaluation/frame.js';
import type { Field } from '../records/field.js';
import type { Schema } from '../records/schema.js';
import type { Message } from '../tables/transactions.js';
import { InputChecker } from '../transactions/inputs.js';
import type { Value } from '../values/value.js';
import { jsonValue } from '../values/write.js';
import { Form } from './forms.js';

export interface Customer {
  /** As it was typed. */
  readonly text: string;
  /** In the order of the message's fields. */
  readonly values: readonly { readonly field: Field; readonly value: Value }[];
  /** The same as a request would give them, by name. */
  readonly inputs: ReadonlyMap<string, unknown>;
}

export class CustomerForm extends Form {
  /** Whether a field goes `through` another file, so that checking needs the store. */
  readonly needsRecords: boolean;
  private readonly inputs: readonly Field[];
  private readonly checker: InputChecker;

  constructor(
    schema: Schema,
    message: Message,
    private readonly library: number | undefined,
  ) {
    super(schema, message, library);
    const taken = [...this.given, ...this.fields.flat()].map(({ field }) => field);
    const supplied = taken.flatMap(({ descriptor: { onInput } }) =>
      onInput.through ? [schema.field(message.file, onInput.through.gives)] : [],
    );
    this.needsRecords = supplied.length > 0;
    this.inputs = [...new Set([...taken, ...supplied])];
    this.checker = new InputChecker(schema, message, this.map, this.inputs);
  }

  supplies(name: string): boolean {
    return this.inputs.some((field) => field.name === name);
  }

  /** `text` starts with its `/`. Throws Invalid. */
  read(text: string, today: number, records?: Records): Customer {
    const checked: Value[] = [];
    this.checker.check(this.fill(text.slice(1)), checked, today, this.library, records);
    const values = this.inputs.map((field, at) => ({ field, value: checked[at] }));
    const inputs = new Map<string, unknown>();
    for (const { field, value } of values)
      if (value !== undefined) inputs.set(field.name, jsonValue(field.type, value));
    return { text, values, inputs };
  }
}
