// Runs one statement on one thread: duckdb.cjs PACKAGE SQL
const [folder, sql] = process.argv.slice(2);

require(folder)
  .DuckDBInstance.create(':memory:', { threads: '1' })
  .then((instance) => instance.connect())
  .then((connection) => connection.run(sql));
