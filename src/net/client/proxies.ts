/** Which proxy a request goes through, and the agents that keep its connections. */
import http from 'node:http';
import { BlockList, isIP } from 'node:net';
import type { Duplex } from 'node:stream';
import type { FetchOrder } from './messages';

const https = (): typeof import('node:https') => require('node:https');
const tls = (): typeof import('node:tls') => require('node:tls');

const MOST_AGENTS = 32;
const KEEPING = { keepAlive: true };

export const hostOf = (url: URL): string => url.hostname.replace(/^\[|\]$|\.$/g, '');
const portOf = (url: URL): string => url.port || (url.protocol === 'https:' ? '443' : '80');

export const transportFor = (url: URL): typeof http => (url.protocol === 'https:' ? (https() as never) : http);

export function credentialsOf({ username, password }: URL): string | undefined {
  const decoded = unescape(`${username}:${password}`);
  return username || password ? `Basic ${Buffer.from(decoded, 'latin1').toString('base64')}` : undefined;
}

function isInSubnet(host: string, subnet: string): boolean {
  const [address, bits] = subnet.split('/');
  const [family, widest] = isIP(address) === 6 ? (['ipv6', 128] as const) : (['ipv4', 32] as const);
  if (!isIP(address) || !isIP(host) || !(Number(bits ?? 0) <= widest) || /\D/.test(bits ?? '')) return false;
  const list = new BlockList();
  list.addSubnet(address, Number(bits ?? widest), family);
  return list.check(host, isIP(host) === 6 ? 'ipv6' : 'ipv4');
}

function isLoopback(host: string): boolean {
  return (
    /(?:^|\.)localhost$/.test(host) || ['127.0.0.0/8', '0.0.0.0', '::/127'].some((subnet) => isInSubnet(host, subnet))
  );
}

/** An entry of `no_proxy` is `*`, a domain, an address or a subnet, perhaps with a port. */
function bypasses(entry: string, url: URL): boolean {
  const [, name, port] = /^\[(.*)\](?::(\d+))?$/.exec(entry) ?? /^([^:]*):(\d+)$/.exec(entry) ?? [entry, entry];
  const [host, domain] = [hostOf(url), name.replace(/^\*?\.|\.$/g, '')];
  if (port && port !== portOf(url)) return false;
  return name === '*' || (isIP(host) ? isInSubnet(host, name) : host === domain || host.endsWith(`.${domain}`));
}

export function proxyFor(url: URL, { proxies }: FetchOrder): URL | undefined {
  const given = url.protocol === 'https:' ? proxies.https : proxies.http;
  const exceptions = proxies.bypass?.toLowerCase().match(/[^\s,]+/g) ?? [];
  if (!given || isLoopback(hostOf(url)) || exceptions.some((entry) => bypasses(entry, url))) return undefined;
  const spelt = given.includes('://') ? given : `http://${given}`;
  if (!URL.canParse(spelt) || !/^https?:/i.test(spelt))
    throw new Error(`${url.protocol.slice(0, -1)}_proxy is not an http or https URL`);
  return new URL(spelt);
}

export interface TunnelOptions extends http.RequestOptions {
  /** Ends the wait for the proxy. Node does not pass a request's own `signal` on to its agent. */
  readonly tunnelSignal?: AbortSignal;
}

/** Has the proxy connect to the server, and speaks TLS through that. */
function tunnel(proxy: URL, options: TunnelOptions, done: (error: Error | null, socket: Duplex) => void): void {
  const host = options.host!;
  const path = `${host.includes(':') ? `[${host}]` : host}:${options.port}`;
  const credentials = credentialsOf(proxy);
  const headers = { Host: path, ...(credentials && { 'Proxy-Authorization': credentials }) };
  const fail = (error: Error): void => done(error, undefined as never);
  transportFor(proxy)
    .request({
      host: hostOf(proxy),
      port: portOf(proxy),
      method: 'CONNECT',
      path,
      headers,
      agent: false,
      signal: options.tunnelSignal,
    })
    .on('error', fail)
    .on('connect', ({ statusCode }, socket) => {
      if (statusCode === 200) return done(null, tls().connect({ ...(options as object), path: undefined, socket }));
      socket.destroy();
      fail(new Error(`the proxy refused to connect, with status ${statusCode}`));
    })
    .end();
}

const agents = new Map<string, http.Agent>();

/** For connections to `url`, through a tunnel if there is a proxy. */
export function agentFor(url: URL, proxy?: URL): http.Agent {
  const key = `${url.protocol}${proxy ?? ''}`;
  let agent = agents.get(key);
  if (agent) return agent;
  if (agents.size >= MOST_AGENTS) {
    for (const old of agents.values()) old.destroy();
    agents.clear();
  }
  agents.set(key, (agent = new (transportFor(url).Agent)(KEEPING)));
  return proxy ? Object.assign(agent, { createConnection: tunnel.bind(null, proxy) }) : agent;
}
