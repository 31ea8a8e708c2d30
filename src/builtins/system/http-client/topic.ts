import { builtin, type Topic } from '../../../runtime/declare';
import { Effect } from '../../../runtime/traits';
import { CLIENT_LIMITS, httpGet, httpRequest } from './request';

export const httpClientTopic: Topic = {
  title: 'HTTP requests',
  traits: { effects: Effect.Waits | Effect.Outside },
  builtins: [
    builtin(
      'http_request url:string [options:any]',
      'Makes an HTTP or HTTPS request, and returns a table of "status", "headers" and "body". The headers are a table, with names in lower case, in which "set-cookie" is a list. Any status is an answer, but no answer is an error.\n' +
        'Certificates are verified, a gzip body is decoded, connections are used again, and up to 10 redirects are followed. It honours SSL_CERT_FILE, http_proxy, https_proxy and no_proxy, but never sends loopback through a proxy.\n' +
        'options is a table or an alist, with any of these keys:\n' +
        '- "method" is by default GET, or POST if there is a body.\n' +
        '- "headers" is a table, or an alist of ("Name" value).\n' +
        '- "body" is a string, or a table or stack that is sent as JSON. A table goes as a form if the headers give that type.\n' +
        `- "timeout" is how many seconds all of it may take, by default ${CLIENT_LIMITS.timeout}.\n` +
        `- "max_body" is the most bytes that the answer may have once it is decoded, by default ${CLIENT_LIMITS.max_body}.\n` +
        '- "ca" is a PEM file of the certificates to trust, in place of the usual ones.',
      httpRequest,
    ),
    builtin(
      'http_get url:string -> string',
      'Returns the body that http_request gets for url. A status outside 200 to 299 is an error.',
      httpGet,
      { forMore: 'for options, write (http_request url options)' },
    ),
  ],
};
