import type { RouteApp } from '../calls.js';
import type { Reception } from '../reception.js';
import { json, Rejection } from '../replies.js';
import type { Service } from '../service.js';

export function addBackupRoutes(app: RouteApp, { backups, isOnDatabase }: Service, reception: Reception): void {
  app.get('/backups', async (call) => {
    await reception.callerWithDuty(call, 'backups', 'list backups');
    return json({ ok: true, backups: backups?.status ?? null, isOnDatabase });
  });

  app.post('/backups', async (call) => {
    await reception.callerWithDuty(call, 'backups', 'back up');
    if (isOnDatabase) throw new Rejection('refused', "The data is in a database. Use PostgreSQL's own backups");
    if (!backups) throw new Rejection('refused', 'The server has no backup folder. Start it with --backups FOLDER');
    const status = await backups.backUpNow().catch((error: Error) => {
      throw new Rejection('refused', `No backup was made. ${error.message}`);
    });
    return json({ ok: true, backups: status });
  });
}
