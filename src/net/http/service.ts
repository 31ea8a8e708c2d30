/** What an HTTP connection needs from the program that it serves, and the limits that it keeps. */
import { SERVER_LIMITS, type Supervision } from '../peer';
import type { Answer } from './answer';
import type { Request } from './request';

export interface Service extends Supervision {
  answer(request: Request): Answer;
  /** Told of every answer, as it starts on its way. There is no request if it could not be parsed. */
  answered(request: Request | undefined, status: number, bodyLength: number): void;
}

export const DEFAULT_LIMITS = { ...SERVER_LIMITS, max_header: 16 * 1024, max_body: 8 * 1024 * 1024 };

export type Limits = typeof DEFAULT_LIMITS;
