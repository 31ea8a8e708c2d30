/** What the server's loop needs of a connection, whatever its protocol, and of the program that it serves. */

export interface Peer {
  readonly fd: number;
  readonly closed: boolean;
  /** The `POLL` events that it waits for. */
  readonly awaited: number;
  /** By the clock of `now`. */
  readonly deadline: number;
  /** It has been added to the loop. */
  begin?(): void;
  /** Does what can be done without waiting. */
  proceed(): void;
  /** Its deadline has passed. It must close, or set a later one. */
  expire(): void;
  /** The server is stopping, so it is to close as soon as nothing is under way. */
  windDown(): void;
  /** Lets go of all but the descriptor, which the loop closes. */
  close(): void;
}

export interface Supervision {
  beforeWaiting(): void;
  shouldStop(): boolean;
}

export interface Protocol extends Supervision {
  connect(fd: number): Peer;
  /** Finishes what the last turn has left, and tells of each peer that it touches. */
  settle?(touched: (peer: Peer) => void): void;
}

/** Sizes are in bytes and times in seconds. The names are those of the options. */
export const SERVER_LIMITS = { max_connections: 4096, idle_timeout: 60, request_timeout: 30 };

export type ServerLimits = typeof SERVER_LIMITS;

/** Closing with input unread would reset the connection and lose what was last sent, so a peer lingers for this long. */
export const LINGER_SECONDS = 2;
/** How much one connection may send before the others have their turn. */
export const SENDING_TURN = 1024 * 1024;
