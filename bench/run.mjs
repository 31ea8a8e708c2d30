// The benchmark's command line. A suite is a file in suites/ whose default export is
//
//   { title, jobs, checks(results, settings) }
//
// where jobs are as lib/measure.mjs describes them, and checks gives the figures that have limits (lib/checks.mjs).
// A suite that times no whole processes adds its own measure(job, settings) and format(results).
import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { basename } from 'node:path';
import { parseArgs } from 'node:util';
import { MUNGER } from './lib/build.mjs';
import { drawChart } from './lib/chart.mjs';
import { dataPath } from './lib/data.mjs';
import { measure } from './lib/measure.mjs';
import { formatChecks, formatResults } from './lib/report.mjs';

const USAGE = 'usage: [MUNGER=COMMAND] node bench/run.mjs [SUITE or JOB...] [--mb N] [--runs N]';

async function loadSuites() {
  const folder = new URL('suites/', import.meta.url);
  const files = readdirSync(folder).filter((file) => file.endsWith('.mjs'));
  return Promise.all(
    files.sort().map(async (file) => ({ name: basename(file, '.mjs'), ...(await import(folder + file)).default })),
  );
}

function usageError(message) {
  console.error(`bench: ${message}\n${USAGE}`);
  process.exit(2);
}

function readCommandLine() {
  const options = {
    mb: { type: 'string', default: '100' },
    runs: { type: 'string', default: '5' },
    help: { type: 'boolean' },
  };
  try {
    const { values, positionals } = parseArgs({ options, allowPositionals: true });
    const [mb, runs] = ['mb', 'runs'].map((name) => {
      if (!/^[1-9]\d*$/.test(values[name])) throw new Error(`--${name} needs a whole number, not "${values[name]}"`);
      return Number(values[name]);
    });
    return { wanted: positionals, help: values.help, settings: { mb, runs } };
  } catch (error) {
    return usageError(error.message);
  }
}

/** Measures the jobs and saves the figures. A part of a suite is neither held to its limits nor saved in its place. */
async function runSuite(suite, jobs, settings) {
  console.log(`\n## ${suite.name}: ${suite.title}\n`);
  const results = [];
  for (const job of jobs) {
    if (process.stderr.isTTY) process.stderr.write(`${job.name}...\x1b[K\r`);
    results.push(await (suite.measure ?? measure)(job, settings));
  }
  const whole = jobs.length === suite.jobs.length;
  const checks = whole ? suite.checks(results, settings) : [];
  console.log((suite.format ?? formatResults)(results));
  if (checks.length > 0) console.log(`\n${formatChecks(checks)}`);

  if (whole && suite.chart) writeFileSync(dataPath(`${suite.name}.svg`), drawChart(results));

  const machine = { cpu: cpus()[0]?.model, cores: cpus().length, node: process.version };
  const date = new Date().toISOString();
  const record = { suite: suite.name, date, command: MUNGER, machine, ...settings, results, checks };
  writeFileSync(dataPath(`${suite.name}${whole ? '' : '.partial'}.json`), `${JSON.stringify(record, null, 2)}\n`);
}

const { wanted, help, settings } = readCommandLine();
const suites = await loadSuites();

if (help) {
  console.log(`${USAGE}\n`);
  for (const suite of suites) console.log(`${suite.name}: ${suite.jobs.map((job) => job.name).join(' ')}`);
  process.exit(0);
}

const known = suites.flatMap((suite) => [suite.name, ...suite.jobs.map((job) => job.name)]);
for (const name of wanted) if (!known.includes(name)) usageError(`no suite or job is named ${name}; --help lists them`);
if (!existsSync(MUNGER)) usageError(`there is no command ${MUNGER}`);

console.log(`${MUNGER} on inputs of ${settings.mb} MB. Whole-process seconds, the median of ${settings.runs}.`);
try {
  for (const suite of suites) {
    const everyJob = wanted.length === 0 || wanted.includes(suite.name);
    const jobs = suite.jobs.filter((job) => everyJob || wanted.includes(job.name));
    if (jobs.length > 0) await runSuite(suite, jobs, settings);
  }
} catch (error) {
  console.error(`bench: ${error.message}`);
  process.exitCode = 1;
}
