import { appendFileSync, renameSync, writeFileSync } from 'node:fs';
import { startDaemon } from '../servers';
import { LIB, munger, scratch } from '../support';

test('passes its own tests', () => {
  expect(munger(['--test', `${LIB}/logwatch.munger`])).toMatchObject({
    stdout: expect.stringContaining('1..2'),
    status: 0,
  });
});

test('counts through rotation, and reloads on SIGHUP unless the patterns are bad', async () => {
  const cwd = scratch({ patterns: '\xef\xbb\xbf# levels\rerrors ERROR$ \r\n', log: 'ERROR\n' });
  const { port, child, complaints } = await startDaemon('logwatch', ['patterns', 'log'], cwd);
  const metrics = async () => (await fetch(`http://127.0.0.1:${port}/metrics`)).text();
  appendFileSync(`${cwd}/log`, 'ERROR\nfine\n');
  renameSync(`${cwd}/log`, `${cwd}/log.1`);
  appendFileSync(`${cwd}/log`, 'ERROR\n');
  await expect.poll(metrics).toMatch(/^logwatch_lines_total 3\n[^]*\{pattern="errors"\} 2\n$/m);

  writeFileSync(`${cwd}/patterns`, 'errors (\n');
  child.kill('SIGHUP');
  await expect.poll(complaints).toMatch(/patterns:1: .*the old patterns stay/);
  writeFileSync(`${cwd}/patterns`, 'errors ERROR\nfine fine\n');
  child.kill('SIGHUP');
  await expect.poll(metrics).toMatch(/"errors"\} 2\n.*"fine"\} 0\n$/);
});
