/** The routes to what a definition declares: its transactions, files and reports, for programs and for the page. */
import { quoted } from '../runtime/values/value.js';
import { textIn } from '../runtime/views/questions.js';
import { viewMethods, viewSubjects, type Views } from '../runtime/views/views.js';
import { parsedBody, withBody } from './body.js';
import { respond, type RouteApp, type RouteCall } from './calls.js';
import { may, wordsFor, type Caller } from './grants.js';
import type { Reply } from './library/work.js';
import type { Reception } from './reception.js';
import { Rejection, statuses } from './replies.js';
import type { Reports } from './reports.js';
import type { Service } from './service.js';

type NamedSubject = 'transaction' | 'file' | 'report';

export function addRecordRoutes(app: RouteApp, service: Service, reception: Reception, reports: Reports): void {
  const { thread, longInputs } = service;
  const { work } = thread;

  function declared(subject: NamedSubject): string[] {
    const { procedures, evaluator } = service.executor;
    if (subject === 'transaction') return [...procedures.keys()];
    return (subject === 'file' ? evaluator.schema.kinds : evaluator.schema.tables.reports).map(({ name }) => name);
  }

  /** A caller is told the same of what they lack as of what does not exist. */
  function permitted(call: RouteCall, caller: Caller, subject: NamedSubject, asked: string): string {
    const name = asked.normalize('NFC');
    call.get('visit').what = `${subject === 'transaction' ? 'run' : subject} ${name}`;
    if (!may(caller, subject, name)) {
      throw new Rejection('forbidden', `There is no ${subject} ${quoted(name)} that ${wordsFor(caller)} may use`);
    }
    if (caller.allowed !== 'everything' || declared(subject).includes(name)) return name;
    const others = declared(subject).join(', ') || 'none';
    throw new Rejection('unknown', `There is no ${subject} ${quoted(name)}. The ${subject}s are: ${others}`);
  }

  function askView(call: RouteCall, caller: Caller, method: keyof Views, body: string): Promise<Reply> {
    const question = parsedBody(body);
    if (method === 'outline') return work.outline(caller);
    if (method === 'pulse') return work.pulse(caller);
    if (method === 'identify' || method === 'find') return work.readForPage(caller, method, 'the files', body);
    if (method === 'history' || method === 'undo') {
      call.get('visit').what = method;
      reception.checkDuty(caller, method);
      return method === 'undo'
        ? work.runForPage(caller, method, body)
        : work.readForPage(caller, method, 'the history', body);
    }
    const subject = viewSubjects[method];
    const asked = textIn(`The ${subject}`, question[subject === 'file' ? 'file' : 'name']);
    const name = permitted(call, caller, subject, asked);
    if (method === 'run') return work.runForPage(caller, method, body);
    if (method === 'report') return work.reportForPage(reports.jobFor(call.env.outgoing), caller, name, body);
    if (method === 'tableFile') reception.checkDuty(caller, 'export');
    return work.readForPage(caller, method, name, body);
  }

  app.post('/run/:name', async (call) => {
    const { incoming } = call.env;
    const caller = await reception.callerOf(call);
    const name = permitted(call, caller, 'transaction', call.req.param('name'));
    const requestId = incoming.headers['idempotency-key'] as string | undefined;
    const reply = await withBody(incoming, longInputs, (body) => work.run(caller, name, body, requestId));
    return respond(call, thread, reply, reply.label === 'ok' ? 200 : statuses[reply.label]);
  });

  app.get('/files/:name', async (call) => {
    const caller = await reception.callerOf(call);
    const file = permitted(call, caller, 'file', call.req.param('name'));
    const { limit, after, search, ...others } = call.req.query();
    const stray = Object.keys(others).find((name) => name !== 'key');
    if (stray !== undefined) {
      throw new Rejection('invalid', `${quoted(stray)} is no parameter here. They are: limit, after, search, key`);
    }
    const query = { file, after, search, under: call.req.queries('key'), limit: limit ? Number(limit) : undefined };
    return respond(call, thread, await work.filePage(caller, query));
  });

  app.get('/history', async (call) => {
    const caller = await reception.callerWithDuty(call, 'history', 'history');
    const { file, before, limit } = call.req.query();
    const [beforeNumber, limitNumber] = [before, limit].map((text) => (text ? Number(text) : undefined));
    const query = { file: file && permitted(call, caller, 'file', file), key: call.req.queries('key') };
    return respond(call, thread, await work.history(caller, { ...query, before: beforeNumber, limit: limitNumber }));
  });

  app.post('/undo/:number', async (call) => {
    const number = call.req.param('number');
    const caller = await reception.callerWithDuty(call, 'undo', `undo ${number}`);
    const reply = await work.undo(
      caller,
      Number(number),
      call.env.incoming.headers['idempotency-key'] as string | undefined,
    );
    return respond(call, thread, reply, reply.label === 'ok' ? 200 : statuses[reply.label]);
  });

  app.get('/reports/:name', async (call) => {
    const name = permitted(call, await reception.callerOf(call), 'report', call.req.param('name'));
    return reports.stream(name, call.req.query(), call.env.outgoing);
  });

  for (const method of viewMethods) {
    app.post(`/views/${method}`, async (call) => {
      // The page asks these again and again. What changes a record or takes a copy away is always logged.
      call.get('visit').mayBePolled = !['run', 'undo', 'report', 'tableFile'].includes(method);
      const caller = await reception.callerOf(call);
      const reply = await withBody(call.env.incoming, longInputs, (body) => askView(call, caller, method, body));
      return respond(call, thread, reply);
    });
  }

  app.get('/openapi.json', async (call) => respond(call, thread, await work.openApi(await reception.callerOf(call))));
}
