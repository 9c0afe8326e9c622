/** Running the library while the server is up. Each route needs a duty, and the grants for the records that it touches. */
import { CarrelError } from '../../runtime/errors.js';
import { exportFormatNames, marcFormatNames } from '../../runtime/exchange/format-names.js';
import { marcCopiesAmong } from '../../runtime/exchange/marc/copies.js';
import { copyKindsOf } from '../../runtime/records/copies.js';
import type { RecordKind } from '../../runtime/records/record-kind.js';
import { quoted } from '../../runtime/values/value.js';
import { keysIn, textIn } from '../../runtime/views/questions.js';
import { parsedBody, shortBody } from '../body.js';
import type { RouteApp } from '../calls.js';
import { may, wordsFor, type Caller } from '../grants.js';
import type { Reception } from '../reception.js';
import { json, Rejection } from '../replies.js';
import type { Reports } from '../reports.js';
import type { Service } from '../service.js';
import { importChoicesIn } from './import-query.js';
import { linesShownTo, stateShownTo } from './plan-samples.js';
import { withUpload } from './uploads.js';

/** Whether the caller may read every field of the file, and run this maintenance. */
function isGrantedInFull(caller: Caller, kind: RecordKind, verbs: readonly string[]): boolean {
  return (
    kind.fields.every(({ name }) => may(caller, 'field', `${kind.name}.${name}`)) &&
    verbs.every((verb) => may(caller, 'transaction', `${kind.name}.${verb}`))
  );
}

export function addManagingRoutes(app: RouteApp, service: Service, reception: Reception, reports: Reports): void {
  const { thread, definition, backups } = service;
  const { managing } = thread;

  function permittedFile(caller: Caller, asked: string, ...verbs: string[]): RecordKind {
    const kind = service.executor.evaluator.schema.kinds.find(({ name }) => name === asked.normalize('NFC'));
    if (kind && isGrantedInFull(caller, kind, verbs)) return kind;
    const use = ['read', ...verbs].join(' and ');
    throw new Rejection('forbidden', `There is no file ${quoted(asked)} that ${wordsFor(caller)} may ${use} in full`);
  }

  /** A large change is not in the journal, so it is answered only once a generation has it. A failure is warned of. */
  async function backUpIfNeeded(): Promise<void> {
    await backups?.catchUp().catch(() => undefined);
  }

  function definitionFor(caller: Caller): Response {
    return json({ ok: true, ...stateShownTo(caller, service.executor.evaluator.schema, definition.state) });
  }

  app.post('/import/:name', async (call) => {
    const caller = await reception.callerWithDuty(call, 'import', `import ${call.req.param('name')}`);
    const choices = importChoicesIn(call.req.query());
    const verbs = choices.replace ? ['add', 'change'] : ['add'];
    const kind = permittedFile(caller, call.req.param('name'), ...verbs);
    const { kinds } = service.executor.evaluator.schema;
    const permittedFiles = kinds.filter((each) => isGrantedInFull(caller, each, verbs)).map(({ name }) => name);
    const outcome = await withUpload(call.env.incoming, (path) =>
      managing.import({ ...choices, file: kind.name, permittedFiles, path, who: caller.name }),
    );
    if (!choices.preview) await backUpIfNeeded();
    return json({ ok: true, ...outcome });
  });

  app.get('/export/:name', async (call) => {
    const caller = await reception.callerWithDuty(call, 'export', `export ${call.req.param('name')}`);
    const kind = permittedFile(caller, call.req.param('name'));
    const format = exportFormatNames.find((each) => each === (call.req.query('format') ?? 'csv'));
    if (!format) throw new Rejection('invalid', `format must be one of ${exportFormatNames.join(', ')}`);
    // A MARC record has its title's copies in it.
    const hasMarc = marcFormatNames.includes(format) || (format === 'jsonl' && kind.marcRecord !== undefined);
    const copies = hasMarc && marcCopiesAmong(copyKindsOf(service.executor.evaluator.schema, kind));
    if (copies) permittedFile(caller, copies.kind.name);
    return reports.streamExport(kind.name, format, call.env.outgoing);
  });

  app.post('/forget', async (call) => {
    const caller = await reception.callerWithDuty(call, 'undo', 'forget');
    const { file, keys } = parsedBody(await shortBody(call.env.incoming));
    const kind = permittedFile(caller, textIn('file', file), 'delete');
    const forgotten = await managing.forget(kind.name, keysIn('keys', keys, kind), caller.name);
    const stillStored = forgotten.stillStored.filter((each) => may(caller, 'file', each.file));
    return json({ ok: true, entries: forgotten.entries, stillStored });
  });

  app.get('/printouts', async (call) => {
    await reception.callerWithDuty(call, 'printouts', 'list printouts');
    return json({ ok: true, ...(await managing.listPrintouts()) });
  });

  app.get('/printouts/:id', async (call) => {
    await reception.callerWithDuty(call, 'printouts', `read printout ${call.req.param('id')}`);
    return json({ ok: true, ...(await managing.readPrintout(Number(call.req.param('id')))) });
  });

  app.post('/printouts/:id/collected', async (call) => {
    const caller = await reception.callerWithDuty(call, 'printouts', `collect printout ${call.req.param('id')}`);
    return json({ ok: true, printout: await managing.collectPrintout(Number(call.req.param('id')), caller.name) });
  });

  app.get('/definition', async (call) => {
    return definitionFor(await reception.callerWithDuty(call, 'migrate', 'ask after the definition'));
  });

  app.post('/definition/plan', async (call) => {
    const caller = await reception.callerWithDuty(call, 'migrate', 'plan a migration');
    await definition.planAgain();
    return definitionFor(caller);
  });

  app.post('/definition/migrate', async (call) => {
    const caller = await reception.callerWithDuty(call, 'migrate', 'migrate');
    const { edition, allowLoss } = parsedBody(await shortBody(call.env.incoming));
    const backup = await definition.migrate(edition, allowLoss === true, caller.name).catch(async (error: unknown) => {
      if (!(error instanceof CarrelError)) throw error;
      // The records may have changed since the plan was made.
      await definition.planAgain();
      const lines = error.message.split('\n').filter((line) => !line.includes('--allow-loss'));
      throw new Rejection('refused', linesShownTo(caller, service.executor.evaluator.schema, lines).join('\n'));
    });
    await backUpIfNeeded();
    return json({ ok: true, backup });
  });
}
