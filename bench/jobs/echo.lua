-- wrk speaks only HTTP, so it sends lines which, once echoed, are an answer.
local lines = "HTTP/1.1 200 OK\nContent-Length: 24\n\nA line of ordinary text\n"

-- wrk checks that the first thing that it is given is a request, and does not send that one.
local isChecked = false

function request()
  if isChecked then return lines end
  isChecked = true
  return wrk.format()
end
