// Every choice here is made on one token, a keyword winning over a name. The few that need more are in
// syntax/guards.ts. No rule, alternative or repeated group may match nothing.
grammar Carrel

entry Definition:
    system=System declarations+=Declaration*;

/** Names the system, and holds the settings that apply to all of it. */
System:
    'system' name=ID ('{' settings+=Setting* '}')?;

Setting:
    Paper |
    /** The size of a stored block: a power of two from 256 to 4096. */
    {infer BlockSize} word='blocks' bytes=INT 'bytes' |
    /** The language in which `search` finds the other forms of a word. Without it, English. */
    {infer Language} word='language' language=STRING |
    /** Keeps, for so many days, who changed what and when, so that a mistake can be found and undone. */
    {infer HistoryLength} word='history' days=INT ('days' | 'day') |
    /** The leading articles that `filing title` skips. */
    {infer Articles} word='articles' articles+=STRING (',' articles+=STRING)*;

Declaration:
    TypeDeclaration | Calendar | File | Transaction | Customer | Routine | Report | AccessRole | Scenario | Setup;

/** A type, function or value that every definition has. */
interface Builtin {
    name: string
    doc: string
}

type TypeTarget = TypeDeclaration | File | Builtin;
type Runnable = Transaction | File;
type Input = Field | Group;
type Named = Field | Group | Let | Lookup | Selection | Reason | Parameter | File | Section | Builtin;

// Types and options

/** Names a type with its options. */
TypeDeclaration:
    'type' name=ID '=' type=Type options+=Option*;

Type:
    CodeType | NamedType;

/** One of a list, or tree, of codes. */
CodeType:
    'code' '{' (entries+=CodeEntry ','?)+ '}';

CodeEntry:
    (word=ID | digits=INT | word=STRING) meaning=STRING ('{' (entries+=CodeEntry ','?)+ '}')?;

/** A built-in or declared type or, for a parameter of `steps`, a file's headers or details. */
NamedType:
    target=[TypeTarget:ID] ('(' sizes+=INT (',' sizes+=INT)? ')' | '.' detail=[Section:ID])?;

Option:
    Switch | Default | Allowed | Repeated | TextOption | References | Check | Conversion | Through | Filing | Tag |
    Card | Bits | Displacement;

/** An option that is a single word. */
Switch:
    word=('optional' | 'auto' | 'internal' | 'hidden' | 'dropped' | 'fixed');

/** What a new record gets where no value is given. */
Default:
    word='default' value=DefaultValue;

DefaultValue infers Expression:
    {infer Today} 'today' | Constant;

/** A range, the only values allowed, or the numbers of the definition's `calendars`. */
Allowed:
    word='in' (calendars?='calendars' | values+=Constant ('..' last=Constant | (',' values+=Constant)+)?);

/** A list of values, perhaps with a limit. */
Repeated:
    word='repeated' most=INT?;

/** Where imports find the field, what parts its values or follows the last, or what the pages call it. */
TextOption:
    word=('separator' | 'terminator' | 'column' | 'marc' | 'label' | 'mnemonic') text=STRING;

/** The record named must exist, and cannot be deleted while it is named. */
References:
    word='references' file=[File:ID] ('[' keys+=[Field:ID] (',' keys+=[Field:ID])* ']')?;

/** A check digit: at the end of the value or, with `of`, over other fields. */
Check:
    word='check' (
        scheme=('isbn' | 'issn' | 'luhn') |
        scheme='weights' weights+=Constant (',' weights+=Constant)* 'mod' modulus=INT
    ) ('of' fields+=[Field:ID] (',' fields+=[Field:ID])*)?;

/** How a value may be typed, or how it is shown. */
Conversion:
    word='typed' (how=('upper' | 'isbn') | picture=STRING) |
    word='shown' (how=('upper' | 'decoded') | picture=STRING);

/** Finds a record by these inputs, and supplies one of its fields as the input of that name. */
Through:
    word='through' file=[File:ID] '[' keys+=[Field:ID] (',' keys+=[Field:ID])* ']' '.' fetch=[Field:ID];

/** How text is put in order. */
Filing:
    word='filing' rule=('words' | 'title' | 'lc' | 'dewey' | 'ebcdic' | 'bytes')
    ('alphabet' alphabets+=STRING | extras+=('numbers' | 'marks'))*;

/** The element numbers of the field in tagged items. */
Tag:
    word='tag' first=INT ('..' last=INT)?;

/** Where the field is punched. */
Card:
    word='card' card=INT ('columns' | 'column') first=INT ('..' last=INT)?;

/** The field's width, which also limits its value. */
Bits:
    word='bits' width=INT;

/** A date kept as the days from another. */
Displacement:
    word=('after' | 'before') from=[Field:ID];

Constant infers Expression:
    {infer Unary} operator='-' operand=Literal | Literal;

// Files

/** A header record, at most one kind of detail, and fields that appear only in messages. */
File:
    'file' name=ID '#' number=INT ('label' label=STRING)? '{' members+=FileMember* '}';

FileMember:
    Section | Schedule | KnownBy | Search | Order;

/** The fields of the header, of the detail, or of messages alone. */
Section:
    (kind='header' | kind='detail' name=ID ('label' label=STRING)? | kind='io') '{' members+=SectionMember* '}';

SectionMember:
    Group | Unused | Field;

/** Makes fields the subfields of one name. */
Group:
    'group' name=ID '{' members+=GroupMember* '}';

GroupMember:
    Unused | Field;

/** A gap in the stored record. */
Unused:
    'unused' width=INT ('bits' | 'bit');

/** The number is required. The grammar lets it be left out so that the checker can offer one. */
Field:
    key?='key'? ('#' number=INT)? name=ID ':' type=Type options+=Option*;

/** The fields that name a record wherever another refers to it. */
KnownBy:
    'known' 'by' fields+=[Field:ID] (',' fields+=[Field:ID])*;

/** The fields that play each role in booking. */
Schedule:
    {infer Schedule} 'schedule' '{' ((roles+=Role | switches+='rearrange') ','?)* '}';

Role:
    role=('copies' | 'copy' | 'from' | 'use' | 'return' | 'until' | 'outcome' | 'out' | 'pinned') '=' field=[Field:ID];

/** An `index` is stored; an `order` is sorted when asked for. A `unique index` may word its own refusal. */
Order:
    (unique?='unique'? kind='index' | kind='order') name=ID '(' fields+=OrderField (',' fields+=OrderField)* ')'
    ('else' 'refuse' refusal=Text)?;

/** With `else`, a record that lacks the first field files by the second. */
OrderField:
    field=[Field:ID] ('else' otherwise=[Field:ID])? filing=Filing? descending?='descending'?;

/** Keeps an index of the words of these fields, which `matching` selects by. */
Search:
    'search' '(' fields+=SearchField (',' fields+=SearchField)* ')';

/** A word in this field counts this many times. */
SearchField:
    field=[Field:ID] ('weight' weight=INT)?;

// Calendars

/** The days on which copies may be used, shipped and returned. */
Calendar:
    'calendar' name=ID '#' number=INT ('like' like=[Calendar:ID])? '{' clauses+=CalendarClause* '}';

CalendarClause:
    {infer DayList} word=('open' | 'ships' | 'returns' | 'closed' | 'exams') days+=Days (',' days+=Days)*
        ('except' excepted+=Days (',' excepted+=Days)*)? |
    {infer LastShipping} word='last' 'shipping' day=DateLiteral |
    {infer Period} word=('lead' | 'keep' | 'turnaround' | 'advance') length=INT inOpenDays?='open'?
        unit=('days' | 'day' | 'weeks' | 'week' | 'hours' | 'hour' | 'minutes' | 'minute') |
    {infer Hours} word='hours' (days+=Days (',' days+=Days)*)? periods+=OpeningPeriod (',' periods+=OpeningPeriod)*;

OpeningPeriod:
    opens=TimeLiteral '..' closes=TimeLiteral;

Days:
    {infer Weekdays} first=('Mon' | 'Tue' | 'Wed' | 'Thu' | 'Fri' | 'Sat' | 'Sun')
        ('..' last=('Mon' | 'Tue' | 'Wed' | 'Thu' | 'Fri' | 'Sat' | 'Sun'))? |
    {infer Dates} first=DateLiteral ('..' last=DateLiteral)? |
    {infer ExamDays} 'exams' |
    {infer CalendarFile} path=STRING |
    /** Each record of the file closes the days from one of its dates to the other, or its one day. */
    {infer ClosureFile} file=[File:ID] '(' fields+=[Field:ID] (',' fields+=[Field:ID])? ')';

// Transactions

/** A request that is carried out whole or not at all. `@17-73` is file 17, function 73. */
Transaction:
    'transaction' name=ID '@' fileNumber=INT '-' function=INT 'on' file=[File:ID] ('label' label=STRING)? '{'
        (maps+=InputMap | outputMaps+=OutputMap | dailies+=Daily)* steps+=Step*
    '}';

/** The server runs the transaction once for each day, at this time, and keeps what it prints. */
Daily:
    'daily' 'at' time=TimeLiteral;

/** The terminal message whose values last for the rest of a transmission. */
Customer:
    'customer' 'on' file=[File:ID] '{' maps+=InputMap* '}';

/** The fields of a message, in order, or those that a terminal takes from the transmission. */
InputMap:
    word='given' entries+=MapEntry (',' entries+=MapEntry)* |
    word='input' ('for' libraries+=INT (',' libraries+=INT)*)?
        entries+=MapEntry (separators+=('/' | '-') entries+=MapEntry)*;

MapEntry:
    input=[Input:ID] optional?='?'?;

/** The columns that these libraries' terminals are sent. */
OutputMap:
    'output' 'for' libraries+=INT (',' libraries+=INT)* columns+=ID ('/' columns+=ID)*;

/** Steps shared between transactions. */
Routine:
    'steps' name=ID '(' (parameters+=RoutineParameter (',' parameters+=RoutineParameter)*)? ')' body=Block;

RoutineParameter infers Parameter:
    name=ID ':' type=Type;

Block:
    {infer Block} '{' steps+=Step* '}';

Step:
    Let | Write | Require | Refuse | Change | ListChange | Amend | Clear | Delete | Output | If | For | Try | Print | Do | Stop;

/** Names a value or record. Each `else` is tried if what came before gave nothing. */
Let:
    'let' name=ID '=' attempts+=Attempt ('else' attempts+=Attempt)*;

/** An `add` or `reserve` whose record needs no name. */
Write:
    attempts+=(Add | Reserve) ('else' attempts+=Attempt)*;

Attempt:
    Add | Reserve | Refuse | Expression;

/** A new record. */
Add:
    'add' ('or' replace?='replace')? source=Path Assignments;

/** Books a copy, or gives nothing. */
Reserve:
    'reserve' header=Path Assignments? (
        'on' wanted=Sum ('or' alternate=Sum)? ('within' within=Sum ('days' | 'day'))? |
        'from' wanted=Sum 'to' end=Sum
    ) calendar=CalendarChoice;

CalendarChoice:
    'using' ('calendar' number=Sum | calendar=[Calendar:ID]) extras+=Extra*;

/** Days added to the calendar's own. */
Extra:
    'extra' word=('lead' | 'turnaround') days=Sum ('days' | 'day');

fragment Assignments:
    '{' (values+=Assignment (',' values+=Assignment?)*)? '}';

/** With no field, the value goes to the field of its own name. */
Assignment:
    (field=[Field:ID] '=')? value=Expression;

/** Refuses unless the condition holds. */
Require:
    'require' condition=Expression 'else' refusal=Refuse;

/** Refuses the request, undoing earlier steps unless it is `keeping changes`. */
Refuse:
    'refuse' message=Text (keep?='keeping' 'changes')?;

/** Gives fields new values. An absent value leaves its field alone or, with `exactly`, removes its value. */
Change:
    'change' target=Path exactly?='exactly'? Assignments;

/** Adds values to the end of a repeated field, or takes them out of it. */
ListChange:
    (word='append' value=Expression 'to' | word='remove' value=Expression 'from') target=Path;

/** Gives text, as if typed, to the field that has this `column` or `tag`. An absent value removes the field's. */
Amend:
    'amend' target=Path '[' choice=Expression ']' '=' value=Expression ('else' refusal=Refuse)?;

/** Removes an optional or repeated value. */
Clear:
    'clear' target=Path;

/** Removes a record. */
Delete:
    'delete' target=Path;

/** Adds a row to the answer; `as` words it for a terminal. */
Output:
    'output' '{' columns+=Column (',' columns+=Column?)* '}' ('as' wording=Text)?;

Column:
    (label=ID '=')? value=Expression;

If:
    'if' condition=Expression body=Block ('else' otherwise=(If | Block))?;

/** Runs steps for each of a selection, which is chosen before the first is visited. */
For:
    'for' selection=Selection body=Block;

/** A refusal in these steps undoes their writes and output alone, and the transaction goes on. */
Try:
    'try' body=Block ('refused' reason=Reason? refused=Block)?;

/** Names the message of the refusal. */
Reason:
    name=ID;

/** Adds a report to the answer. */
Print:
    'print' report=[Report:ID] ('{' (arguments+=Argument (',' arguments+=Argument?)*)? '}')?;

Argument:
    (parameter=[Parameter:ID] '=')? value=Expression;

/** Runs shared steps. */
Do:
    'do' routine=[Routine:ID] '(' (arguments+=Expression (',' arguments+=Expression)*)? ')';

/** Ends the transaction, successfully. */
Stop:
    {infer Stop} 'stop';

// Selections

/** Records of a file, a header's details, the values of a repeated field, or free ranges of days. */
Selection:
    name=ID 'in' (free=Free | openDays=OpenDays | interval=Interval | source=Path ('matching' matching=Sum)?)
    ('where' where=Disjunction)? order=OrderBy? ('limit' limit=Sum)?;

/** The ranges of days on which a record could be booked. */
Free:
    'free' header=Path 'from' first=Sum 'to' last=Sum calendar=CalendarChoice;

/** The open days from one date to another, both included. */
OpenDays:
    'open' 'from' first=Sum 'to' last=Sum calendar=CalendarChoice;

/** The whole numbers, or days, from one to another, both included. */
Interval:
    first=Sum '..' last=Sum;

OrderBy:
    'order' 'by' keys+=SortKey (',' keys+=SortKey)*;

SortKey:
    value=Disjunction filing=Filing? descending?='descending'?;

// Expressions, from the loosest binding to the tightest

Expression:
    {infer Conditional} 'if' condition=Disjunction 'then' consequence=Disjunction 'else' alternative=Expression |
    Disjunction ({infer Otherwise.left=current} 'else' right=Expression)?;

Disjunction infers Expression:
    Conjunction ({infer Binary.left=current} operator='or' right=Conjunction)*;

Conjunction infers Expression:
    Negation ({infer Binary.left=current} operator='and' right=Negation)*;

Negation infers Expression:
    {infer Unary} operator='not' operand=Negation | Comparison;

Comparison infers Expression:
    Sum (
        {infer Binary.left=current}
            (operator=('=' | '!=' | '<' | '<=' | '>' | '>=' | 'contains') | operator='starts' 'with') right=Sum |
        {infer Presence.operand=current} 'is' (
            present?='present' | 'absent' | 'open' calendar=CalendarChoice | atRisk?='at' 'risk' |
            'one' 'of' '(' choices+=Expression (',' choices+=Expression)* ')'
        )
    )?;

Sum infers Expression:
    Product (
        {infer Binary.left=current} operator=('+' | '-') right=Product ('open' ('days' | 'day') calendar=CalendarChoice)?
    )*;

Product infers Expression:
    Signed ({infer Binary.left=current} operator=('*' | '/' | 'div' | 'mod') right=Signed)*;

Signed infers Expression:
    {infer Unary} operator='-' operand=Signed |
    Primary ({infer Member.receiver=current} '.' member=[Named:ID])*;

Primary infers Expression:
    Literal | Template | Pick | Find | NearestOpen | NextAuto | Call | Name |
    {infer Today} 'today' | {infer Bracketed} '(' inner=Expression ')';

/** A file, a variable, or a part of either. */
Path infers Expression:
    Name ({infer Member.receiver=current} '.' member=[Named:ID])*;

Name:
    target=[Named:ID];

/** A record by its keys, in the order of their numbers. */
Find:
    'find' source=Path '[' keys+=Expression (',' keys+=Expression)* ']';

/** The first or last of a selection. */
Pick:
    'find' end=('first' | 'last') selection=Selection;

/** The day itself if it is open, or else the next or the previous open day. */
NearestOpen:
    (end='first' 'open' 'from' | end='last' 'open' 'until') day=Sum calendar=CalendarChoice;

/** The `auto` number that the next new record would get. Asking does not use it up. */
NextAuto:
    'next' 'auto' 'of' file=[File:ID] ('.' detail=[Section:ID])?;

Call:
    function=[Builtin:ID] '(' (
        selection=Selection |
        arguments+=Expression (',' arguments+=Expression)* ('for' selection=Selection)?
    )? ')';

Literal infers Expression:
    {infer NumberLiteral} (value=INT | value=DECIMAL) |
    {infer FlagLiteral} (value?='true' | 'false') |
    DateLiteral | TimeLiteral | TextLiteral;

DateLiteral:
    value=DATE;

/** A time of day, or a date and a time. */
TimeLiteral:
    value=TIME | value=DATETIME;

Text infers Expression:
    TextLiteral | Template;

TextLiteral:
    value=STRING;

/** A string with values in braces. There is one more text than there are values. */
Template:
    texts+=TEMPLATE_START values+=Expression (texts+=TEMPLATE_MIDDLE values+=Expression)* texts+=TEMPLATE_END;

// Reports

/** A printed list of a file's headers or details. */
Report:
    'report' name=ID 'of' file=[File:ID] ('.' detail=[Section:ID])? ('label' label=STRING)?
    '{' members+=ReportMember* '}';

ReportMember:
    Parameter | Lookup | Where | OrderBy | Paper | Labels | Page | Space | Grouping | Heading | Total | Line | Repetition;

/** A value given when the report is asked for. */
Parameter:
    'parameter' name=ID ':' type=Type options+=ParameterOption*;

ParameterOption infers Option:
    {infer Switch} word='optional' | {infer Default} word='default' value=Expression | Filing |
    {infer TextOption} word='label' text=STRING;

/** A value or record worked out for each entry. */
Lookup:
    'let' name=ID '=' value=Expression;

Where:
    'where' condition=Expression;

/** What reports are printed on in HTML and PDF. Without it, A4. A width with no height is a roll. */
Paper:
    word='paper' (
        size=('A4' | 'Letter') |
        (width=INT | width=DECIMAL) ('by' (height=INT | height=DECIMAL))? unit=('mm' | 'inches' | 'inch')
    );

/** A sheet of labels, with one entry on each. Without a `margin`, they are in the middle of the paper. */
Labels:
    'labels' across=INT 'across' down=INT 'down'
    (width=INT | width=DECIMAL) 'by' (height=INT | height=DECIMAL) unit=('mm' | 'inches' | 'inch')
    ('gap' (gapAcross=INT | gapAcross=DECIMAL) 'across' (gapDown=INT | gapDown=DECIMAL) 'down')?
    ('margin' (left=INT | left=DECIMAL) 'left' (top=INT | top=DECIMAL) 'top')?;

/** The size of the page, and how many columns of entries share it. */
Page:
    'page' lines=INT ('lines' | 'line') columns=INT ('columns' | 'column') (across=INT 'across')?;

/** Blank lines between entries. */
Space:
    'space' lines=INT ('lines' | 'line');

/** Headings and totals for each run of equal values. */
Grouping:
    'group' 'by' by+=Expression (',' by+=Expression)* (newPage?='new' 'page')? '{' lines+=GroupLine* '}';

GroupLine infers Line:
    Heading | Total;

/** A line at the top of each page or group. */
Heading infers Line:
    word='heading' LineBody;

/** A line at the end of the report or group. */
Total infers Line:
    word='total' LineBody;

/** A line of each entry. */
Line:
    word='line' LineBody;

fragment LineBody:
    ('if' when=Disjunction)? (text=Text | '{' cells+=Cell* '}');

/** Lines for each of a selection. */
Repetition:
    'for' selection=Selection '{' parts+=EntryPart* '}';

EntryPart:
    Line | Repetition | Lookup;

/** A value and where it goes. */
Cell:
    ('at' at=INT | 'gap' gap=INT ('tab' at=INT)?) value=Expression settings+=CellSetting*;

CellSetting:
    word=('continue' | 'stop') number=INT | word=('cut' | 'contract') number=INT ('lines' | 'line') | word='right' |
    word='as' symbology=('code128' | 'code39' | 'codabar') (number=INT ('lines' | 'line'))?;

// Roles

/** What one kind of user may do. Whoever has not signed in has the `public` role. */
AccessRole:
    isPublic?='public'? 'role' name=ID ('label' label=STRING)? '{' grants+=Grant* '}';

Grant:
    /** All the transactions, files, reports and duties. */
    {infer Everything} 'everything' |
    /** All that these roles grant. */
    {infer Inclusion} 'includes' roles+=[AccessRole:ID] (',' roles+=[AccessRole:ID])* |
    /** These transactions, with whatever they output or print. */
    {infer RunGrant} 'run' runs+=GrantedRun (',' runs+=GrantedRun)* |
    {infer FileGrant} word=('read' | 'maintain') files+=GrantedFile (',' files+=GrantedFile)* |
    /** These reports, with any parameters. */
    {infer PrintGrant} 'print' reports+=[Report:ID] (',' reports+=[Report:ID])* |
    /** Work that no definition declares, such as managing accounts. */
    {infer DutyGrant} 'duties' Duty (',' Duty)*;

fragment Duty:
    duties+=('history' | 'undo' | 'import' | 'export' | 'backups' | 'accounts' | 'migrate' | 'printouts');

GrantedRun:
    target=[Runnable:ID] ('.' (RunVerb | detail=[Section:ID] '.' RunVerb))?;

GrantedFile:
    file=[File:ID] ('.' detail=[Section:ID])? ('(' fields+=[Field:ID] (',' fields+=[Field:ID])* ')')?;

// Scenarios

/** A test of the definition's rules. `carrel test` runs it on an empty store in memory. */
Scenario:
    'scenario' title=STRING '{' lines+=ScenarioLine* '}';

/** Lines that several scenarios share. Each runs them with `do`. */
Setup:
    'setup' name=ID '{' lines+=ScenarioLine* '}';

ScenarioLine:
    On | As | Run | Expect | DoSetup;

/** Sets today, and with `at` the time, for the lines that follow. */
On:
    'on' day=DateLiteral ('at' time=TimeLiteral)?;

/** Says who runs the lines that follow: a role, whose grants then apply, a name for `who`, or both. */
As:
    'as' (role=[AccessRole:ID] who=STRING? | who=STRING);

/** Runs a transaction, which must succeed unless the line says `refused`. */
Run:
    'run' target=[Runnable:ID] ('.' (RunVerb | detail=[Section:ID] '.' RunVerb))?
    ('{' (inputs+=RunInput (',' inputs+=RunInput?)*)? '}')?
    (
        refused?='refused' refusal=STRING? |
        'gives' (givesNothing?='nothing' | rows+=GivenRow (',' rows+=GivenRow)*) Printed? |
        Printed
    )?;

/** One of the transactions that every file has. */
fragment RunVerb:
    verb=('add' | 'change' | 'delete' | 'show' | 'list');

/** Words that must be in what the transaction prints. */
fragment Printed:
    'prints' printed+=STRING (',' printed+=STRING)*;

RunInput:
    field=[Field:ID] '=' WrittenValues;

GivenRow:
    {infer GivenRow} '{' (columns+=GivenColumn (',' columns+=GivenColumn?)*)? '}';

GivenColumn:
    column=ID '=' WrittenValues;

/** No value. */
fragment WrittenValues:
    'absent' | isList?='[' values+=Expression (',' values+=Expression)* ']' | values+=Expression;

/** A condition that must hold of the stored records. */
Expect:
    'expect' condition=Expression;

/** Runs the lines of a setup. */
DoSetup:
    'do' setup=[Setup:ID];

// syntax/lexer.ts reads these. Inside a string's braces it is in a mode where `}` goes back to the text.
terminal DATETIME: /\d{4}-\d\d?-\d\d?T\d+(:\d+)+/;
terminal TIME: /\d+(:\d+)+/;
terminal DATE: /\d{4}-\d\d?-\d\d?/;
terminal DECIMAL returns number: /\d+\.\d+/;
terminal INT returns number: /\d+/;
terminal ID: /[\p{L}_][\p{L}\p{M}\p{N}_]*|`[\p{L}_][\p{L}\p{M}\p{N}_]*`/u;
terminal STRING: /"([^"\\{\r\n]|\\.)*"/;
terminal TEMPLATE_START: /"([^"\\{\r\n]|\\.)*\{/;
terminal TEMPLATE_MIDDLE: /\}([^"\\{\r\n]|\\.)*\{/;
terminal TEMPLATE_END: /\}([^"\\{\r\n]|\\.)*"/;
hidden terminal WS: /\s+/;
hidden terminal ML_COMMENT: /\/\*[\s\S]*?\*\//;
hidden terminal SL_COMMENT: /\/\/[^\n\r]*/;
