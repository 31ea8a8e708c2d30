/** Munger inside another program. docs/embedding.md describes it. */
export { MungerError, MungerExit } from './embed/exceptions';
export { Interpreter, type InterpreterOptions } from './embed/interpreter';
