/** What the HTTP server needs from the program that it serves, and the limits that it keeps. */
import type { Request } from './request';
import type { Answer } from './answer';

export interface Service {
  answer(request: Request): Answer;
  /** Told of every answer, as it starts on its way. There is no request if it could not be parsed. */
  answered(request: Request | undefined, status: number, bodyLength: number): void;
  beforeWaiting(): void;
  shouldStop(): boolean;
}

/** Sizes are in bytes and times in seconds. The names are those of the options. */
export const DEFAULT_LIMITS = {
  max_header: 16 * 1024,
  max_body: 8 * 1024 * 1024,
  max_connections: 4096,
  idle_timeout: 60,
  request_timeout: 30,
};

export type Limits = typeof DEFAULT_LIMITS;
