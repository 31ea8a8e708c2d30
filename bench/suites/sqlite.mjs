// Rows into and out of SQLite: a million of them at the default --mb, in a temporary database.
import { createRequire } from 'node:module';
import { worstRatio } from '../lib/checks.mjs';
import { munger, peer } from '../lib/programs.mjs';

function job(name, loop) {
  const programs = ({ mb }) => {
    const rows = String(mb * 10_000);
    const driver = createRequire(import.meta.url).resolve('better-sqlite3');
    const source = `const db = require(process.argv[1])(''), rows = Number(process.argv[2]); ${loop}`;
    return [munger(name, rows), peer('node', '-e', source, driver, rows)];
  };
  return { name, programs };
}

export default {
  title: 'SQLite, as a ratio to the same loop in plain JavaScript on better-sqlite3',
  jobs: [
    job(
      'sqlite_insert',
      `db.exec('CREATE TABLE t(n, name); BEGIN');
      const addRow = db.prepare('INSERT INTO t VALUES (?, ?)');
      for (let n = 1; n <= rows; n++) addRow.run(n, 'row ' + n);
      console.log(String(db.exec('COMMIT').prepare('SELECT sum(n + length(name)) FROM t').pluck().get()));`,
    ),
    job(
      'sqlite_select',
      `const query = db.prepare("WITH t(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM t WHERE n < ?) SELECT n, 'row ' || n FROM t");
      let total = 0;
      for (const row of query.raw().iterate(rows)) total += row[1].length;
      console.log(String(total));`,
    ),
  ],
  checks: (results) => [worstRatio(results, 1.5)],
};
