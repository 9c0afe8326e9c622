/** What each name may mean, place by place. Files, types, calendars, reports and steps each have their own names. */
import { AstUtils, type AstNode } from 'langium';
import * as ast from '../generated/ast.js';
import {
  builtinFunctions,
  builtinTypes,
  entryCount,
  filedUnder,
  now,
  pageNumber,
  rangeEnds,
  timeTypes,
  fullyBooked,
  who,
  whyNot,
} from './builtins.js';
import { layerOf, only, type ScopeLayer, type NamedNode } from './layers.js';
import {
  detailOf,
  fieldsIn,
  fieldsOf,
  fieldsOfRecord,
  groupsOf,
  inputsOf,
  partOf,
  perNode,
  type RecordDeclaration,
} from './outline.js';
import { fileOfRun } from './runs.js';
import { referencedBy } from './references.js';
import { recordOf, shapeOf } from './shapes.js';

const types = layerOf(builtinTypes);
const times = layerOf(timeTypes);
const clock = layerOf([now]);
const runner = layerOf([who]);
const functions = layerOf(builtinFunctions);
const ends = layerOf(rangeEnds);
const reportValues = layerOf([entryCount, pageNumber, filedUnder]);

const reserveResults = layerOf([whyNot, fullyBooked]);

const firstReserveIn = perNode(
  (holder: AstNode) => AstUtils.streamAllContents(holder).find(ast.isReserve)?.$cstNode?.end ?? Infinity,
);
const declarationsOf = perNode((root: AstNode) =>
  layerOf(
    ast.isDefinition(root) ? root.declarations.filter((one) => !ast.isCustomer(one) && !ast.isScenario(one)) : [],
  ),
);
const inputsAndFields = perNode((file: ast.File) => layerOf([...fieldsOf(file), ...groupsOf(file)]));
const variablesOf = perNode((holder: ast.Block | ast.Transaction) => layerOf(holder.steps.filter(ast.isLet)));
const lookupsOf = perNode(({ parts }: ast.Repetition) => layerOf(parts.filter(ast.isLookup)));
const reportNamesOf = perNode(({ members }: ast.Report) =>
  layerOf([...members.filter(ast.isLookup), ...members.filter(ast.isParameter)]),
);

/** The scope of the reference in `property` of `node`. */
export function layersFor(node: AstNode, property: string): ScopeLayer[] {
  if (ast.isName(node)) return isSource(node) ? sourcesAt(node) : [...variablesAt(node), clock, ...runnerAt(node)];
  if (ast.isMember(node)) return membersOf(node);
  if (ast.isNamedType(node)) return property === 'detail' ? detailLayer(node.target?.ref) : typesAt(node);
  if (ast.isCall(node)) return [functions];
  if (ast.isMapEntry(node)) {
    const file = node.$container.$container.file?.ref;
    return file ? [inputsAndFields(file)] : [];
  }
  if (ast.isAssignment(node)) {
    const holder = node.$container;
    return fieldLayer(recordOf(ast.isChange(holder) ? holder.target : holder)?.file);
  }
  if (ast.isArgument(node)) {
    const report = node.$container.report?.ref;
    return report ? [only(reportNamesOf(report), ast.isParameter)] : [];
  }
  if (ast.isInclusion(node) || ast.isAs(node)) return [declared(node, ast.isAccessRole)];
  if (ast.isGrantedFile(node) && property !== 'file') return partsGranted(node, property);
  if (ast.isRun(node) || ast.isGrantedRun(node))
    return property === 'detail' ? detailLayer(node.target?.ref) : runnablesAt(node);
  if (ast.isRunInput(node)) return fieldLayer(fileOfRun(node.$container));
  if (ast.isDoSetup(node)) return [declared(node, ast.isSetup)];
  if ((ast.isReport(node) || ast.isNextAuto(node)) && property === 'detail') return detailLayer(node.file?.ref);
  if (ast.isThrough(node) && property === 'fetch') return fieldLayer(node.file?.ref);
  if (property === 'file') return [declared(node, ast.isFile)];
  if (ast.isClosureFile(node)) return fieldLayer(node.file?.ref);
  if (ast.isCalendar(node) || ast.isCalendarChoice(node)) return [declared(node, ast.isCalendar)];
  if (ast.isPrint(node) || ast.isPrintGrant(node)) return [declared(node, ast.isReport)];
  if (ast.isDo(node)) return [declared(node, ast.isRoutine)];
  return fieldLayer(AstUtils.getContainerOfType(node, ast.isFile));
}

/** Only steps can ask `who`. */
function runnerAt(node: AstNode): ScopeLayer[] {
  return AstUtils.hasContainerOfType(node, (one) => ast.isTransaction(one) || ast.isRoutine(one)) ? [runner] : [];
}

function declared(near: AstNode, admits: (node: NamedNode) => boolean): ScopeLayer {
  return only(declarationsOf(AstUtils.findRootNode(near)), admits);
}

/** A file and a transaction may share a name. `run X.add` prefers the file, and `run X` the transaction. */
function runnablesAt(node: ast.Run | ast.GrantedRun): ScopeLayer[] {
  const layers = [declared(node, ast.isTransaction), declared(node, ast.isFile)];
  return node.verb || node.detail ? layers.reverse() : layers;
}

/** After a file in a role: its detail, or the fields of the records that are named. */
function partsGranted(node: ast.GrantedFile, property: string): ScopeLayer[] {
  const file = node.file?.ref;
  if (property === 'detail') return detailLayer(file);
  return file ? [layerOf(fieldsOfRecord({ file, detail: node.detail !== undefined }))] : [];
}

function fieldLayer(file: ast.File | undefined): ScopeLayer[] {
  return file ? [only(inputsAndFields(file), ast.isField)] : [];
}

function detailLayer(file: AstNode | undefined): ScopeLayer[] {
  const detail = ast.isFile(file) ? detailOf(file) : undefined;
  return detail ? [layerOf([detail])] : [];
}

/** A detail also has its header's fields. */
function readable({ file, detail }: RecordDeclaration): ScopeLayer {
  return only(inputsAndFields(file), (node) => {
    const part = partOf(node as ast.Input);
    return part === 'header' || (detail && part === 'detail');
  });
}

/** A declared type hides a built-in one of its name, except in its own declaration or before a size. */
function typesAt(node: ast.NamedType): ScopeLayer[] {
  const own = declared(node, (one) => ast.isTypeDeclaration(one) && one !== node.$container);
  const files = ast.isRoutine(node.$container?.$container) ? [declared(node, ast.isFile)] : [];
  if (node.detail) return [...files, own, types];
  return node.sizes.length > 0
    ? [types, own, times]
    : [own, types, ...files, times, declared(node, ast.isTypeDeclaration)];
}

/** Whether the node is, or begins, what a `find`, `add` or selection ranges over. */
function isSource(node: AstNode): boolean {
  return node.$containerProperty === 'source' || (ast.isMember(node.$container) && isSource(node.$container));
}

/** A file and a variable may share a name. `x.Loan` prefers a record, and `x` alone a file. */
function sourcesAt(node: ast.Name): ScopeLayer[] {
  const variables = variablesAt(node);
  const files = declared(node, ast.isFile);
  if (ast.isMember(node.$container)) {
    return [...variables.map((layer) => only(layer, (one) => Boolean(shapeOf(one)))), files, ...variables];
  }
  const report = AstUtils.getContainerOfType(node, ast.isReport);
  return [...detailLayer(report?.file?.ref), files, ...(ast.isSelection(node.$container) ? variables : [])];
}

function membersOf(node: ast.Member): ScopeLayer[] {
  const shape = shapeOf(node.receiver);
  if (shape === 'range') return [ends];
  if (!shape) {
    const referenced = referencedBy(node.receiver);
    return referenced ? [readable(referenced)] : [];
  }
  if (ast.isName(node.receiver) && ast.isFile(node.receiver.target?.ref)) return detailLayer(shape.file);
  return [...(isSource(node) ? detailLayer(shape.file) : []), readable(shape)];
}

/** Innermost first. */
export function variablesAt(start: AstNode): ScopeLayer[] {
  const layers: ScopeLayer[] = [];
  let gathered = false;
  for (let child = start, holder = start.$container; holder; child = holder, holder = holder.$container) {
    const property = child.$containerProperty;
    if (ast.isBlock(holder) || ast.isTransaction(holder)) {
      const index = child.$containerIndex ?? Infinity;
      layers.push(only(variablesOf(holder), (one) => one.$containerIndex! < index));
      if (ast.isTransaction(holder)) layers.push(...inputLayer(holder));
    } else if (ast.isSelection(holder)) {
      if (property === 'where' || property === 'order') layers.push(layerOf([holder]));
    } else if (ast.isFor(holder) || ast.isRepetition(holder) || ast.isCall(holder)) {
      if (ast.isRepetition(holder) && property === 'parts') {
        const index = child.$containerIndex ?? Infinity;
        layers.push(only(lookupsOf(holder), (one) => one.$containerIndex! < index));
      }
      if (holder.selection && property !== 'selection') layers.push(layerOf([holder.selection]));
      gathered ||= ast.isCall(holder) && !holder.selection && gathers(holder);
    } else if (ast.isTry(holder)) {
      if (holder.reason && property === 'refused') layers.push(layerOf([holder.reason]));
    } else if (ast.isLine(holder)) {
      if (holder.word === 'total' && !gathered) layers.push(layerOf([entryCount]));
      if (holder.word === 'heading' && ast.isReport(holder.$container)) layers.push(layerOf([pageNumber]));
    } else if (ast.isRoutine(holder)) layers.push(layerOf(holder.parameters));
    else if (ast.isFile(holder)) layers.push(...fieldLayer(holder));
    else if (ast.isReport(holder)) layers.push(...reportLayers(holder, child));
    const runsSteps = ast.isTransaction(holder) || ast.isRoutine(holder);
    if (runsSteps && firstReserveIn(holder) <= (start.$cstNode?.offset ?? Number.MAX_VALUE))
      layers.push(reserveResults);
  }
  return layers;
}

export function isAggregate(name: string | undefined): name is 'count' | 'sum' | 'min' | 'max' | 'average' {
  return ['count', 'sum', 'min', 'max', 'average'].includes(name ?? '');
}

/** Whether the call is over a selection or a report's entries. `min(a, b)` is over its own arguments. */
export function gathers(call: ast.Call): boolean {
  const name = call.function?.$refText;
  const choosesArgument = (name === 'min' || name === 'max') && !call.selection && call.arguments.length > 1;
  return isAggregate(name) && !choosesArgument;
}

function inputLayer(transaction: ast.Transaction): ScopeLayer[] {
  const file = transaction.file?.ref;
  const inputs = inputsOf(transaction);
  return file ? [only(inputsAndFields(file), (one) => fieldsIn(one as ast.Input).every((f) => inputs.has(f)))] : [];
}

/** A parameter sees the parameters before it, and a `let` the `let`s before it. */
function reportLayers(report: ast.Report, member: AstNode): ScopeLayer[] {
  const index = member.$containerIndex ?? Infinity;
  const own = only(reportNamesOf(report), (one) => one.$type !== member.$type || one.$containerIndex! < index);
  const record = recordOf(report);
  return [own, ...(record ? [readable(record)] : []), reportValues];
}
