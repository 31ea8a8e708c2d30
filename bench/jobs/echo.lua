-- wrk speaks only HTTP, so it sends lines which, once echoed, are an answer.
local lines = "HTTP/1.1 200 OK\nContent-Length: 24\n\nA line of ordinary text\n"

function request()
  return lines
end
