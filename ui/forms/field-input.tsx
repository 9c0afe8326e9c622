/** One field of a form: its label, its control, and its rule or its error. */
import type { VNode } from 'preact';
import type { FieldOutline } from '../../runtime/views/outline-views.js';
import { Labelled } from '../parts/labelled.js';
import { formWords as words } from '../words/forms.js';
import { Control, type ControlProps } from './controls.js';
import { inputIn, type Inputs } from './inputs.js';
import { ListControl } from './list-control.js';
import { typedKeyOf } from './typed-keys.js';

interface FieldInputProps extends Pick<ControlProps, 'field' | 'isTyped' | 'days' | 'onChange'> {
  /** All those of the form, since a key may need the ones before it. */
  readonly fields: readonly FieldOutline[];
  readonly inputs: Inputs;
  readonly error?: string;
}

export function FieldInput({ fields, inputs, error, ...props }: FieldInputProps): VNode {
  const { field } = props;
  const Drawn = field.separator === undefined ? Control : ListControl;
  return (
    <Labelled
      label={field.label}
      isOptional={field.optional}
      isWide={field.kind === 'text' && !field.names && (field.length ?? Infinity) > 100}
      note={field.doc ?? words.rule(field)}
      error={error}
    >
      {(attributes) => (
        <Drawn
          {...props}
          box={{
            ...attributes,
            name: field.name,
            placeholder: field.auto && field.optional ? words.nextNumber : field.default,
          }}
          value={inputIn(inputs, field.name)}
          under={typedKeyOf({ ...field, separator: undefined }, fields, inputs)?.under}
        />
      )}
    </Labelled>
  );
}
