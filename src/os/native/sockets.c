/* Sockets. An address is a Buffer that holds a struct sockaddr. Every new socket is close-on-exec. */
#include "addon.h"
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stddef.h>
#include <sys/socket.h>
#include <sys/un.h>

#define MAX_ADDRESSES 32

static napi_value make_address(Call *call, const void *address, size_t length) {
  napi_value buffer;
  napi_create_buffer_copy(call->env, length, address, NULL, &buffer);
  return buffer;
}

/* Takes a host, which is empty for every interface, and a service. Gives addresses, or the text of the failure. */
SYSCALL(getaddrinfo) {
  char *host = string_arg(call, 0);
  struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_PASSIVE}, *found;
  int failure = getaddrinfo(*host ? host : NULL, string_arg(call, 1), &hints, &found);
  if (failure) return make_string(call, failure == EAI_SYSTEM ? strerror(errno) : gai_strerror(failure));
  napi_value addresses[MAX_ADDRESSES];
  size_t count = 0;
  for (struct addrinfo *each = found; each && count < MAX_ADDRESSES; each = each->ai_next) {
    addresses[count++] = make_address(call, each->ai_addr, each->ai_addrlen);
  }
  freeaddrinfo(found);
  return make_array(call, count, addresses);
}

SYSCALL(unix_address) {
  struct sockaddr_un address = {.sun_family = AF_UNIX};
  char *path = string_arg(call, 0);
  if (strlen(path) >= sizeof address.sun_path) return make_string(call, strerror(ENAMETOOLONG));
  strcpy(address.sun_path, path);
  return make_address(call, &address, sizeof address);
}

/* Makes a socket of the address's family. One for IPv6 also takes IPv4. */
SYSCALL(socket) {
  struct sockaddr *address = array_arg(call, 0, NULL);
  int fd = socket(address->sa_family, SOCK_STREAM | SOCK_CLOEXEC, 0), off = 0;
  if (fd >= 0 && address->sa_family == AF_INET6) setsockopt(fd, IPPROTO_IPV6, IPV6_V6ONLY, &off, sizeof off);
  return make_result(call, fd);
}

SYSCALL(bind_and_listen) {
  size_t length;
  struct sockaddr *address = array_arg(call, 1, &length);
  int fd = int_arg(call, 0), on = 1;
  setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
  return make_result(call, bind(fd, address, length) < 0 ? -1 : listen(fd, SOMAXCONN));
}

SYSCALL(connect) {
  size_t length;
  struct sockaddr *address = array_arg(call, 1, &length);
  return make_result(call, connect(int_arg(call, 0), address, length));
}

/* Output is already gathered into large writes, so TCP is told not to delay it further. */
SYSCALL(accept) {
  int fd = accept4(int_arg(call, 0), NULL, NULL, SOCK_CLOEXEC | (int_arg(call, 1) ? SOCK_NONBLOCK : 0)), on = 1;
  if (fd >= 0) setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
  return make_result(call, fd);
}

/* Unlike read and write, these two do not pass through the layer of files. */
SYSCALL(recv) {
  size_t length;
  char *bytes = array_arg(call, 1, &length);
  return make_result(call, recv(int_arg(call, 0), bytes, length, 0));
}

SYSCALL(send) { return make_result(call, send(int_arg(call, 0), array_arg(call, 1, NULL), int_arg(call, 2), 0)); }

/* The numeric host and port of the far end, or of this one; undefined if it is no IP socket. */
SYSCALL(socket_name) {
  struct sockaddr_storage storage;
  struct sockaddr *address = (struct sockaddr *)&storage;
  socklen_t length = sizeof storage;
  char host[NI_MAXHOST], port[NI_MAXSERV];
  int fd = int_arg(call, 0);
  if (int_arg(call, 1) ? getpeername(fd, address, &length) : getsockname(fd, address, &length)) return NULL;
  if (address->sa_family == AF_UNIX) return NULL;
  if (getnameinfo(address, length, host, sizeof host, port, sizeof port, NI_NUMERICHOST | NI_NUMERICSERV)) return NULL;
  return make_array(call, 2, (napi_value[]){make_string(call, host), make_int(call, atoi(port))});
}

/* One byte, with two descriptors attached. */
typedef struct {
  struct msghdr message;
  struct iovec data;
  char byte;
  _Alignas(struct cmsghdr) char control[CMSG_SPACE(2 * sizeof(int))];
} Parcel;

static Parcel *new_parcel(Call *call) {
  Parcel *parcel = scratch(call, sizeof(Parcel));
  parcel->data = (struct iovec){&parcel->byte, 1};
  parcel->message = (struct msghdr){
      .msg_iov = &parcel->data, .msg_iovlen = 1, .msg_control = parcel->control, .msg_controllen = sizeof parcel->control};
  return parcel;
}

SYSCALL(send_pair) {
  Parcel *parcel = new_parcel(call);
  struct cmsghdr *header = CMSG_FIRSTHDR(&parcel->message);
  *header = (struct cmsghdr){.cmsg_len = CMSG_LEN(2 * sizeof(int)), .cmsg_level = SOL_SOCKET, .cmsg_type = SCM_RIGHTS};
  memcpy(CMSG_DATA(header), array_arg(call, 1, NULL), 2 * sizeof(int));
  return make_result(call, sendmsg(int_arg(call, 0), &parcel->message, 0));
}

/* Stores the descriptors that came, and returns how many. */
SYSCALL(receive_pair) {
  Parcel *parcel = new_parcel(call);
  if (recvmsg(int_arg(call, 0), &parcel->message, MSG_CMSG_CLOEXEC) < 0) return make_result(call, -1);
  struct cmsghdr *header = CMSG_FIRSTHDR(&parcel->message);
  if (!header || header->cmsg_type != SCM_RIGHTS) return make_int(call, 0);
  size_t size = header->cmsg_len - CMSG_LEN(0);
  memcpy(array_arg(call, 1, NULL), CMSG_DATA(header), size);
  return make_int(call, size / sizeof(int));
}
