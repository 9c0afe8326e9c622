/** What each keyword means. The grammar's own comments serve, except where one rule has several keywords. */
import { AstUtils, GrammarAST, type AstNode } from 'langium';
import { docOf } from '../names/outline.js';

/** By `Rule.keyword`. */
const meanings: Readonly<Record<string, string | undefined>> = {
  'Switch.optional': 'The value may be absent.',
  'Switch.auto': 'A new record gets the next number, from 1. None is used twice.',
  'Switch.internal': 'Never taken from a request.',
  'Switch.hidden': 'Never sent in an answer.',
  'Switch.dropped': 'Checked on input, and then not passed to the steps.',
  'Switch.fixed': 'Stored as a byte for each character or digit.',
  'TextOption.separator': 'What parts the values of a repeated field in one cell. The default is `|`.',
  'TextOption.terminator': 'What follows the last value of a repeated field.',
  'TextOption.column': 'The heading of the column that an import reads this field from.',
  'TextOption.marc':
    'Where a MARC record holds this field, as in `"245a"`, `"650 heading"` or `"264b ind2=1, 260b"`. With `"record"`, the field keeps the whole record.',
  'TextOption.label': 'What the pages call the field. Without it, `useDay` is shown as "Use day".',
  'TextOption.mnemonic': "The field's short name in another system's specification, which `carrel tables` shows.",
  'Allowed.calendars': 'The value must be the number of one of the calendars in this definition.',
  'File.label': 'What the pages call the file.',
  'Section.label': 'What the pages call these records.',
  'Transaction.label': 'What the pages call the transaction.',
  'Report.label': 'What the pages call the report.',
  'ParameterOption.label': 'What the pages call the parameter.',
  'CellSetting.as': 'Draws the value as a barcode, so many lines tall, with the value written beneath.',
  'CellSetting.code128': 'Code 128, which holds letters, digits and ASCII punctuation.',
  'CellSetting.code39': 'Code 39, which holds capitals, digits and a few marks.',
  'CellSetting.codabar': 'Codabar, which holds digits and a few marks.',
  'AccessRole.label': 'What the pages call the role.',
  'Grant.read': 'Reading these files. Fields in brackets are the only ones that may be read.',
  'Grant.maintain': 'Reading these files, and their `add`, `change` and `delete`, which go round the transactions.',
  'Duty.history': 'Reading the history of changes.',
  'Duty.undo': 'Undoing a change.',
  'Duty.import': 'Importing files.',
  'Duty.export': 'Exporting files.',
  'Duty.backups': 'Looking after the backups.',
  'Duty.accounts': 'Adding, changing and removing accounts, and so giving anyone any role.',
  'Duty.migrate': 'Bringing the data to a changed definition.',
  'Duty.printouts': 'Collecting what daily work has printed.',
  'Run.gives': 'The answer must have just these rows, in this order. A row may leave out columns.',
  'Run.nothing': 'The answer must have no rows.',
  'Run.refused': 'The transaction must be refused, with these words in its message if any are given.',
  'Conversion.typed': 'Input is put in capitals (`upper`), or a date may be typed in a picture such as `"MDD"`.',
  'Conversion.isbn': 'An ISBN is taken in any of its forms, checked, and kept as its 13 digits.',
  'Conversion.shown': 'How terminals and reports show the value: `upper`, `decoded`, or a picture.',
  'Filing.words': 'Word by word, whatever the case and accents.',
  'Filing.title': 'Word by word, without a leading article.',
  'Filing.lc': 'As Library of Congress call numbers.',
  'Filing.dewey': 'As Dewey call numbers.',
  'Filing.ebcdic': 'By EBCDIC character codes, so that letters come before digits.',
  'Filing.bytes': 'By the bytes of the text.',
  'Filing.alphabet': 'Letters that file after Z, in this order, as in `"åäö"`.',
  'Filing.numbers': 'Runs of digits compare by their value.',
  'Filing.marks': 'File-as marks in the text are obeyed, and left out in print.',
  'Section.header': 'The main record of the file. Its keys are #1-5, and its data starts at #10.',
  'Section.detail': 'Records stored straight after their header. Their keys are #6-9, and their data starts at #50.',
  'Section.io': 'Fields that appear only in messages, from #70.',
  'Field.key': 'The field is part of what tells one record from another. Keys cannot change.',
  'Schedule.rearrange': 'Bookings that have not shipped may change copy to make room for a new one.',
  'Role.copies': 'The header field that says how many copies there are.',
  'Role.copy': 'The detail field that says which copy is booked.',
  'Role.from': 'The first day on which the copy is taken: the day it ships.',
  'Role.use': 'The day of use.',
  'Role.return': 'The day on which the copy is sent back.',
  'Role.until': 'The last day on which the copy is taken.',
  'Role.outcome': 'How the booking was met.',
  'Role.out': 'A flag: the copy has left the shelf. Past its `until`, the booking is overdue and runs on without end.',
  'Role.pinned': 'A flag: the booking never moves to another copy. `reserve` sets it where the copy was named.',
  'Order.unique': 'No two records may have the same values in these fields.',
  'Calendar.like': 'Starts from another calendar. `closed` and `exams` add to its days; the rest replace them.',
  'CalendarClause.open': 'The weekdays, and single extra days, that are open. In `2 open days`, only those count.',
  'CalendarClause.ships': 'The days on which copies go out. By default, the open weekdays.',
  'CalendarClause.returns': 'The days on which copies come back. By default, the open weekdays.',
  'CalendarClause.closed': 'Dates, ranges of dates, the events of an iCalendar file, or the records of a file.',
  'CalendarClause.except': 'These days are left out of this clause.',
  'CalendarClause.exams': 'Examination days, which are open only where `open` lists `exams`.',
  'CalendarClause.last': 'The last day on which anything ships.',
  'CalendarClause.lead': 'The time between shipping and use.',
  'CalendarClause.keep': 'How long the borrower has the copy.',
  'CalendarClause.turnaround': 'The time after its return before a copy can ship again.',
  'CalendarClause.hours': 'Opening hours, for every day or for the weekdays named. Without them, all day.',
  'CalendarClause.advance': 'How far ahead a booking may be made.',
  'InputMap.given': 'Inputs that a terminal supplies: `library`, the last customer message, and the record last shown.',
  'InputMap.input': 'The fields of the message: `/` between fields, `-` between subfields, `?` after an optional one.',
  'Add.replace': 'Takes the place of any record with the same key. Its details stay.',
  'Reserve.from': 'Books just this range, of dates or of datetimes.',
  'Reserve.within': 'How many days either side of the day wanted will do.',
  'CalendarChoice.using': 'The calendar to ask, or to book by. `using calendar x` chooses it by number.',
  'If.if': 'Runs the steps if the condition holds.',
  'Change.exactly': 'A field that is given an absent value loses its own.',
  'Comparison.one': 'Whether the value equals any of those in the brackets.',
  'Try.refused': 'The steps to run if those of `try` are refused. A name after it holds the message.',
  'DefaultValue.today': 'The day on which the record is made.',
  'OrderBy.order': 'Puts the records in order. Absent values come first.',
  'Selection.matching': "Keeps the records that the file's `search` finds for this text, best first.",
  'Selection.where': 'Keeps the records for which the condition holds.',
  'Selection.limit': 'Stops after this many.',
  'Where.where': 'Keeps the entries for which the condition holds.',
  'Expression.else': 'The value to use where the one before is absent.',
  'Comparison.starts': 'Compares text as its field files it.',
  'Comparison.contains': 'Compares text as its field files it.',
  'Comparison.at': "Whether the booking's copy is overdue with someone else.",
  'Comparison.risk': "Whether the booking's copy is overdue with someone else.",
  'Comparison.open': 'Whether the calendar is open on that day.',
  'Sum.open': 'Counts only the days on which the calendar is open.',
  'Product.div': 'Whole division.',
  'Product.mod': 'What whole division leaves over.',
  'Primary.today': 'The day on which the request or report is run.',
  'Cell.at': 'The value starts in this column.',
  'Cell.gap': 'The value starts this many columns after the last one.',
  'Cell.tab': 'But not before this column.',
  'CellSetting.continue': 'The column in which wrapped lines start.',
  'CellSetting.stop': 'The last column that the value may use.',
  'CellSetting.cut': 'Keeps to this many lines by dropping the end.',
  'CellSetting.contract': 'Keeps to this many lines by dropping the middle.',
  'CellSetting.right': 'The value ends at its last column.',
};

export function isWord(element: unknown): element is GrammarAST.Keyword {
  return GrammarAST.isKeyword(element) && /^\w/.test(element.value);
}

export function ruleOf(element: GrammarAST.AbstractElement): GrammarAST.ParserRule {
  return AstUtils.getContainerOfType(element, GrammarAST.isParserRule)!;
}

/** The part of the grammar that must come straight after a keyword. */
export function following(keyword: GrammarAST.AbstractElement): GrammarAST.AbstractElement | undefined {
  const element = GrammarAST.isAssignment(keyword.$container) ? keyword.$container : keyword;
  const group: AstNode | undefined = element.$container;
  const next = GrammarAST.isGroup(group) && !element.cardinality && group.elements[element.$containerIndex! + 1];
  return next && !next.cardinality ? next : undefined;
}

/** `Rule.keyword`, which tells the several uses of one word apart. */
export function useOf(keyword: GrammarAST.Keyword): string {
  return `${ruleOf(keyword).name}.${keyword.value}`;
}

export function meaningOf(keyword: GrammarAST.Keyword): string | undefined {
  const action = AstUtils.getContainerOfType(keyword, GrammarAST.isGroup)?.elements.find(GrammarAST.isAction);
  return meanings[useOf(keyword)] ?? (action && docOf(action)) ?? docOf(ruleOf(keyword));
}
