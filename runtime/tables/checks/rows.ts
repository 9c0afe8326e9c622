/** The flags of a descriptor in JSON must agree with its other columns. This is checked before it is read. */
import { InputFlag, InternalFlag, OutputFlag, type DescriptorRow } from '../descriptor-rows.js';
import { isTextual, isVariableLength } from '../field-kinds.js';
import { insist } from './directory.js';

export function checkRow(row: DescriptorRow): void {
  checkClass(row);
  const { EINPOP, EMANOP, EINPSPL, type, packing } = row;
  const isMarkedTextual = (EINPOP & InputFlag.IALPHA) !== 0;
  const isMarkedVariable = (EMANOP & InternalFlag.MDYNMC) !== 0;
  insist(isMarkedTextual === isTextual(type), row, 'IALPHA is for text and codes, and nothing else');
  insist(isMarkedVariable === isVariableLength(row), row, 'MDYNMC is for lists and text that is not fixed');
  insist(!(EINPOP & InputFlag.IEQUAL) || row.allowed, row, 'IEQUAL is set, and no values are allowed');
  insist(!(EMANOP & InternalFlag.MCALTB) || EINPSPL.through, row, 'MCALTB is set, and no file is named');
  // A packed number has its digit worked out again on reading, so one that went unchecked would come back changed.
  const { check } = EINPSPL;
  const mustBeChecked =
    check !== undefined && (check.of !== undefined || (type.kind === 'number' && packing !== undefined));
  insist(!mustBeChecked || EINPOP & InputFlag.IPSTCV, row, 'its check digit needs IPSTCV');
}

/** The number says what class of field it is, and so do the flags. */
function checkClass(row: DescriptorRow): void {
  const { EFLDNUM, EMANOP, EOUTOP } = row;
  const { MHDRKY, MDTLKY, MNOFIL } = InternalFlag;
  const last = EFLDNUM % 100;
  insist(EFLDNUM < 10 || last >= 10, row, `no field can be numbered ${EFLDNUM}`);
  const flags = last <= 5 ? MHDRKY : last <= 9 ? MDTLKY : last >= 70 ? MNOFIL : 0;
  const inDetail = flags === MDTLKY || (last >= 50 && last < 70);
  const isMarkedDetail = (EOUTOP & OutputFlag.OREGSL) !== 0;
  insist((EMANOP & (MHDRKY | MDTLKY | MNOFIL)) === flags, row, 'MHDRKY, MDTLKY and MNOFIL do not suit its number');
  insist(isMarkedDetail === inDetail, row, 'OREGSL does not suit its number');
}
