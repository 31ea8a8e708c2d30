/** The one listening socket, whose connections become stdin and stdout. */
import { describeFailure } from '../../../os/addon';
import { ERRNO, FILE } from '../../../os/constants';
import { PRIORITIES } from '../../../os/daemon';
import { close } from '../../../os/descriptors';
import { Fault } from '../../../os/fault';
import { fileCalls, fileStatus } from '../../../os/filesystem';
import { sharedBytes, unshareBytes } from '../../../os/memory';
import { listenTcp, listenUnix, peerAddress, socketCalls } from '../../../os/sockets';
import { FOREVER, POLL, waitFor } from '../../../os/waiting';
import { builtin, type Topic } from '../../../runtime/declare';
import { wrongArgument } from '../../../runtime/errors';
import { BY_TEXT } from '../../../runtime/failures';
import { oneOrFailure } from '../../../runtime/system-results';
import { Effect } from '../../../runtime/traits';
import { Child } from '../coprocess/coprocess';
import { Daemon, daemonize, log, MAX_BUSYMAP, setSlot, withSlot } from './daemon';
import { accept, Listener, receiveDescriptors, startListening } from './listener';
import { portArgument } from './ports';
import { readScgiHeader } from './scgi';

const LISTENING = { effects: Effect.Waits | Effect.Outside, fails: BY_TEXT };
const NEEDS_BUSYMAP = { fails: { codes: { [-1]: 'there is no busymap' } } };

export const networkTopic: Topic = {
  title: 'Servers',
  traits: { effects: Effect.Waits },
  builtins: [
    builtin(
      'listen port:any [address:path]',
      'Listens for TCP connections on port, which is a number or the name of a service; 0 lets the system choose. ' +
        'Without an address it listens on every interface, for IPv4 and IPv6. One socket can listen at a time. Returns ' +
        'the port, or a string that describes the failure.',
      (vm, port, address = '') => startListening(vm, () => listenTcp(address, portArgument(1, port))),
      LISTENING,
    ),
    builtin(
      'listen_unix file:path',
      'As listen, on a Unix socket. A socket of that name is removed first; any other file is left alone. Returns 1.',
      (vm, path) =>
        startListening(vm, () => {
          const status = fileStatus(path);
          if (typeof status !== 'number' && status.type === FILE.S_IFSOCK) fileCalls().unlink(path);
          return listenUnix(path);
        }),
      LISTENING,
    ),
    builtin(
      'stop_listening -> bool',
      'Closes the listening socket and returns 1, or returns 0 if there is none.',
      (vm) => {
        const listener = vm.state(Listener);
        const { fd } = listener;
        listener.fd = -1;
        return fd >= 0 && close(fd) === 0;
      },
    ),
    builtin(
      'accept',
      'Waits for a connection, and redirects stdin and stdout onto it until (resume 0) and (resume 1). Returns 1, or a ' +
        'string that describes the failure. After SIGTERM it returns -1, and the next call exits with status 0 unless ' +
        'sigtermp has been called between.',
      accept,
      { fails: BY_TEXT },
    ),
    builtin(
      'getpeername',
      'Returns the IP address of the other end of stdin, or 0 if stdin is no TCP connection.',
      (vm) => peerAddress(vm.streams.stdin.fd) ?? 0,
    ),
    builtin(
      'get_scgi_header',
      'Reads the header of an SCGI request from stdin. Returns its names and values in turn, as one list, or 0 if it is ' +
        'malformed or longer than 1 MB.',
      (vm) => readScgiHeader(vm.streams.stdin),
      { fails: { codes: { 0: 'the header is malformed or too long' } } },
    ),
    builtin(
      'send_descriptors',
      'Sends stdin and stdout over the Unix socket that child_open has opened. Returns 1, or a string that describes the failure.',
      (vm) => {
        const { channel } = vm.state(Child);
        if (!channel) return 'no child is open';
        const fds = Int32Array.of(vm.streams.stdin.share(), vm.streams.stdout.share());
        waitFor(channel.fd, POLL.OUT, FOREVER);
        return oneOrFailure(socketCalls().send_pair(channel.fd, fds));
      },
      { fails: BY_TEXT },
    ),
    builtin(
      'receive_descriptors',
      'Takes what send_descriptors sent over the connection that accept has made, and redirects stdin and stdout onto ' +
        'that. Returns 1, or a string that describes the failure.',
      receiveDescriptors,
      { fails: BY_TEXT },
    ),

    builtin(
      'daemonize name:path',
      'Carries on in the background, in a new session with no terminal, while the first process exits with status 0. ' +
        'Redirections are undone, stdin and stdout become /dev/null, and warnings and errors go to the system log under ' +
        'name. The current folder stays. Returns 1.',
      daemonize,
      { effects: Effect.Waits | Effect.Outside },
    ),
    builtin(
      'syslog priority:symbol message:string',
      `After daemonize, sends message to the system log. The priority is one of the symbols ${PRIORITIES.join(', ')}. Returns 1.`,
      (vm, priority, message) => {
        if (!PRIORITIES.includes(priority.name)) throw wrongArgument(1, `one of ${PRIORITIES.join(', ')}`, priority);
        if (!vm.state(Daemon).detached) throw new Fault('call daemonize first');
        log(priority.name, message);
        return 1;
      },
      { effects: Effect.Waits | Effect.Outside },
    ),
    builtin(
      'busymap size:count',
      'Makes an array of size flags, all 0, that later forks share. Returns 1, -1 if there already is one, or a string ' +
        'that describes the failure.',
      (vm, size) => {
        const daemon = vm.state(Daemon);
        if (daemon.busymap) return -1;
        if (size > MAX_BUSYMAP) throw wrongArgument(1, `at most ${MAX_BUSYMAP}`, size);
        const memory = size > 0 ? sharedBytes(size) : -ERRNO.EINVAL;
        if (typeof memory === 'number') return describeFailure(memory);
        daemon.busymap = memory;
        return 1;
      },
      { fails: { codes: { [-1]: 'there is a busymap already' } } },
    ),
    builtin(
      'nobusymap',
      "Gives up this process's busymap. Returns 1, or -1 if there is none.",
      (vm) => {
        const daemon = vm.state(Daemon);
        const map = daemon.busymap;
        daemon.busymap = undefined;
        if (map) unshareBytes(map);
        return map ? 1 : -1;
      },
      NEEDS_BUSYMAP,
    ),
    builtin(
      'busy index:int -> int',
      'Sets a flag of the busymap. Returns 1, or -1 if there is no busymap.',
      setSlot(1),
      NEEDS_BUSYMAP,
    ),
    builtin(
      'notbusy index:int -> int',
      'Clears a flag of the busymap. Returns 1, or -1 if there is no busymap.',
      setSlot(0),
      NEEDS_BUSYMAP,
    ),
    builtin(
      'busyp index:int -> int',
      'Returns a flag of the busymap, 1 or 0, or -1 if there is no busymap.',
      (vm, index) => withSlot(vm, index, (map) => map[index]),
      NEEDS_BUSYMAP,
    ),
  ],
};
