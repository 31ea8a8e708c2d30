/** Every topic of built-ins, in the order of the reference, and the interpreter that has them all. */
import { Compiler } from '../compiler/compiler';
import type { Topic } from '../runtime/declare';
import { type Host, Interpreter } from '../runtime/interpreter';
import { argumentTopic } from './arguments';
import { arithmeticTopic } from './arithmetic';
import { childTopic } from './child';
import { bufferTopic } from './buffers';
import { conversionTopic } from './conversions';
import { csvTopic } from './csv';
import { encodingTopic } from './encodings';
import { environmentTopic } from './environment';
import { daemonTopic } from './daemon';
import { descriptorTopic } from './descriptors';
import { evaluationTopic } from './evaluation';
import { filesystemTopic } from './filesystem';
import { formattingTopic } from './formatting';
import { httpTopic } from './http';
import { fieldTopic } from './fields';
import { inputTopic } from './input';
import { jsonTopic } from './json';
import { lineEditingTopic } from './line-editing';
import { inspectionTopic } from './inspection';
import { listTopic } from './lists';
import { mathematicsTopic } from './mathematics';
import { openFileTopic } from './open-files';
import { moduleTopic } from './modules';
import { networkTopic } from './network';
import { outputTopic } from './output';
import { parallelTopic } from './parallel/fold';
import { predicateTopic } from './predicates';
import { processTopic } from './processes';
import { programTopic } from './programs';
import { recordTopic } from './records';
import { redirectionTopic } from './redirection';
import { regexTopic } from './regex';
import { sessionTopic } from './session/session';
import { signalTopic } from './signals';
import { sqliteTopic } from './sqlite';
import { stackTopic } from './stacks';
import { stringStreamTopic } from './string-streams';
import { stringTopic } from './strings';
import { tableTopic } from './tables';
import { terminalTopic } from './terminal';
import { timeTopic } from './time';
import { userTopic } from './users';
import { utf8Topic } from './utf8';

const TOPICS: readonly Topic[] = [
  evaluationTopic,
  moduleTopic,
  sessionTopic,
  inspectionTopic,
  listTopic,
  predicateTopic,
  arithmeticTopic,
  mathematicsTopic,
  conversionTopic,
  stringTopic,
  formattingTopic,
  utf8Topic,
  regexTopic,
  encodingTopic,
  csvTopic,
  tableTopic,
  stackTopic,
  recordTopic,
  jsonTopic,
  timeTopic,
  sqliteTopic,
  argumentTopic,
  environmentTopic,
  userTopic,
  lineEditingTopic,
  inputTopic,
  parallelTopic,
  fieldTopic,
  stringStreamTopic,
  outputTopic,
  redirectionTopic,
  bufferTopic,
  openFileTopic,
  filesystemTopic,
  processTopic,
  programTopic,
  signalTopic,
  childTopic,
  descriptorTopic,
  networkTopic,
  daemonTopic,
  terminalTopic,
  httpTopic,
];

export function createInterpreter(host: Host): Interpreter {
  return new Interpreter(host, (vm) => new Compiler(vm, TOPICS));
}
