import { DEFAULT_LIMITS } from '../../../net/http/service';
import { fileVersion } from '../../../os/file-version';
import { builtin, type Topic } from '../../../runtime/declare';
import { Effect } from '../../../runtime/traits';
import { toList } from '../../../values/lists';
import { serveHttp } from './service';
import { requestForm, requestJson, requestValues } from './values';

const DECODING = { effects: Effect.Pure } as const;

export const httpTopic: Topic = {
  title: 'HTTP',
  traits: { effects: Effect.Waits | Effect.Outside },
  builtins: [
    builtin(
      'http_serve port:count handler:function [options:any] -> int',
      'Serves HTTP/1.1 on port, or on a free port if it is 0. After SIGTERM it finishes what is under way and returns 0.\n' +
        'handler gets a table of "method", "path" (decoded), "target" (as sent), "query", "headers", "body", "peer" and "version" ("1.1" or "1.0"). The query and the headers are tables, with the names of headers in lower case. A path with a .. component or a NUL gets 400, and does not reach handler.\n' +
        'handler returns a string of plain text, a table or stack to be sent as JSON, or (status headers body). There, headers is a table or an alist of ("Name" value), and body is a string, a table, a stack or (file path [offset length]). The server sets Content-Length, Date and Connection.\n' +
        "(raise 'http_status 404) answers with that status. Any other error in handler is reported on stderr and answered with 500.\n" +
        'options is a table or an alist, with any of these keys:\n' +
        '- "address" is where to listen. The default is 127.0.0.1, and "" is every interface.\n' +
        '- "workers" is how many processes to fork and keep alive, by default 0.\n' +
        `- "max_header" is in bytes, by default ${DEFAULT_LIMITS.max_header}. A longer header gets 431.\n` +
        `- "max_body" is in bytes, by default ${DEFAULT_LIMITS.max_body}. A longer body gets 413.\n` +
        `- "max_connections" is for each process, by default ${DEFAULT_LIMITS.max_connections}. Further clients wait.\n` +
        `- "idle_timeout" is how many seconds a client may neither send nor read, by default ${DEFAULT_LIMITS.idle_timeout}.\n` +
        `- "request_timeout" is how many seconds a request may take to arrive, by default ${DEFAULT_LIMITS.request_timeout}. A slower one gets 408.\n` +
        '- "ready" is a function that is called with the port once it is bound, before workers start.\n' +
        '- "log" is a function that is called for each answer with the request, or () if that was unreadable, the status and the length of the body.',
      serveHttp,
    ),
    builtin(
      'request_json request:table',
      'Returns the body of request, decoded as json_decode does. If it is malformed or is not UTF-8, this raises http_status with 400.',
      (_, request) => requestJson(request),
      DECODING,
    ),
    builtin(
      'request_form request:table',
      'Returns the fields of the HTML form that is the body of request, as a table of strings, which need not be UTF-8. Of a repeated name, the last value counts, and request_values gives them all. If the form is malformed or multipart, this raises http_status with 400.',
      (_, request) => requestForm(request),
      DECODING,
    ),
    builtin(
      'request_values request:table name:string',
      'Returns a list of every value that request gives name, first in its query and then in its body, if that is an HTML form. A malformed form is as for request_form.',
      (_, request, name) => toList(requestValues(request, name)),
      { ...DECODING },
    ),
    builtin(
      'file_version file:path',
      'Returns a string that changes with every write to file, also within one second, as an ETag must. Returns () if file is missing or out of reach.',
      (vm, path) => {
        vm.streams.others?.flush();
        const version = fileVersion(path);
        return typeof version === 'string' ? version : null;
      },
      { effects: Effect.State },
    ),
  ],
};
