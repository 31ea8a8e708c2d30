/** Stream sockets. A function that makes one returns its descriptor, or a string that says why it could not. */
import { addon, describeFailure } from './addon';
import { ERRNO } from './constants';
import { close, descriptorCalls, retrying } from './descriptors';

interface Calls {
  getaddrinfo(host: string, service: string): Buffer[] | string;
  unix_address(path: string): Buffer | string;
  socket(address: Buffer): number;
  bind_and_listen(fd: number, address: Buffer): number;
  connect(fd: number, address: Buffer): number;
  /** Fails with EAGAIN when nobody is waiting, since listening sockets do not block. */
  accept(fd: number, nonblocking: number): number;
  recv(fd: number, bytes: Uint8Array): number;
  send(fd: number, bytes: Uint8Array, length: number): number;
  socket_name(fd: number, peer: number): [host: string, port: number] | undefined;
  send_pair(socket: number, fds: Int32Array): number;
  receive_pair(socket: number, fds: Int32Array): number;
}

export const socketCalls = addon<Calls>;

export const LOOPBACK = '127.0.0.1';
const MAX_PORT = 65535;

/** A number, or a name from /etc/services. */
export type Port = number | string;

function tcpAddresses(host: string, port: Port): Buffer[] | string {
  if (Number(port) < 0 || Number(port) > MAX_PORT) return `a port is from 0 to ${MAX_PORT}`;
  return socketCalls().getaddrinfo(host, String(port));
}

function unixAddresses(path: string): Buffer[] | string {
  const address = socketCalls().unix_address(path);
  return typeof address === 'string' ? address : [address];
}

/** Tries each address in turn. A port that is taken at one is not sought at the next. */
function firstThatWorks(addresses: Buffer[] | string, use: (fd: number, address: Buffer) => number): number | string {
  if (typeof addresses === 'string') return addresses;
  let result = -ERRNO.EADDRNOTAVAIL;
  for (const address of addresses) {
    const fd = (result = socketCalls().socket(address));
    if (fd < 0) continue;
    result = -ERRNO.EINTR;
    try {
      if ((result = use(fd, address)) >= 0) return fd;
    } finally {
      if (result < 0) close(fd);
    }
    if (result === -ERRNO.EADDRINUSE) break;
  }
  return describeFailure(result);
}

// Several processes may wake for one connection, and those that lose must not then block where no signal reaches them.
function listenAt(fd: number, address: Buffer): number {
  descriptorCalls().set_nonblocking(fd, 1);
  return socketCalls().bind_and_listen(fd, address);
}

function connectTo(fd: number, address: Buffer): number {
  const result = retrying(() => socketCalls().connect(fd, address));
  return result === -ERRNO.EISCONN ? 0 : result;
}

/** A host of '' is every interface of both families. */
export function listenTcp(host: string, port: Port): number | string {
  const addresses = tcpAddresses(host, port);
  // The longer address is the IPv6 one, which takes both.
  if (host === '' && typeof addresses !== 'string') addresses.sort((a, b) => b.length - a.length);
  return firstThatWorks(addresses, listenAt);
}

export function listenUnix(path: string): number | string {
  return firstThatWorks(unixAddresses(path), listenAt);
}

/** With a port of 0, `host` is the path of a Unix socket. */
export function connect(host: string, port: Port): number | string {
  if (host === '') return 'the host is empty';
  return firstThatWorks(port === 0 ? unixAddresses(host) : tcpAddresses(host, port), connectTo);
}

export function localPort(fd: number): number | undefined {
  return socketCalls().socket_name(fd, 0)?.[1];
}

/** An IPv4 client of an IPv6 socket is shown in its own form. */
export function peerAddress(fd: number): string | undefined {
  return socketCalls()
    .socket_name(fd, 1)?.[0]
    .replace(/^::ffff:(?=\d+\.)/, '');
}
