import { createHmac } from 'node:crypto';
import { startServer } from '../servers';
import { LIB, munger, MUNGER, scratch } from '../support';

const WEBHOOK = `${LIB}/webhook.munger`;

test('passes its own tests', () => {
  expect(munger(['--test', WEBHOOK])).toMatchObject({ stdout: expect.stringContaining('1..2'), status: 0 });
});

test('does not start without a secret', () => {
  expect(munger([WEBHOOK, 'db'])).toMatchObject({
    stderr: expect.stringContaining('WEBHOOK_SECRET is not set'),
    status: 2,
  });
});

test('stores each event once, though several workers get it at the same time', async () => {
  const cwd = scratch();
  const { port } = await startServer(['env', 'WEBHOOK_SECRET=key', MUNGER, WEBHOOK, '-p', '0', 'db'], cwd);
  const post = async (body, key = 'key') => {
    const headers = { 'X-Hub-Signature-256': `sha256=${createHmac('sha256', key).update(body).digest('hex')}` };
    return (await fetch(`http://127.0.0.1:${port}/`, { method: 'POST', body, headers })).status;
  };
  const statuses = await Promise.all(Array.from({ length: 40 }, (_, index) => post(Buffer.of(255, index % 10))));
  expect(statuses.sort()).toEqual([...Array(30).fill(200), ...Array(10).fill(201)]);
  expect(await post('other', 'wrong')).toBe(401);
  const count = '(print (values (car (sqlite_query (sqlite_open "db") "select count(*) from event"))))';
  expect(munger(['-e', count], { cwd }).stdout).toBe('(10)');
});
