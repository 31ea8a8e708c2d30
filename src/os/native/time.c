/* Between Unix times and the fields of a date. Years are in full and months start at 1. */
#include "addon.h"
#include <time.h>

static napi_value make_fields(Call *call, const struct tm *date) {
  if (!date) return NULL;
  napi_value fields[] = {make_int(call, date->tm_year + 1900L), make_int(call, date->tm_mon + 1),
                         make_int(call, date->tm_mday),         make_int(call, date->tm_hour),
                         make_int(call, date->tm_min),          make_int(call, date->tm_sec),
                         make_int(call, date->tm_wday),         make_string(call, date->tm_zone)};
  return make_array(call, 8, fields);
}

SYSCALL(localtime) {
  time_t time = int_arg(call, 0);
  struct tm date;
  /* Unlike mktime, localtime_r need not notice that TZ has changed. */
  tzset();
  return make_fields(call, localtime_r(&time, &date));
}

SYSCALL(gmtime) {
  time_t time = int_arg(call, 0);
  struct tm date;
  return make_fields(call, gmtime_r(&time, &date));
}

static long zone_offset(time_t time) {
  struct tm date;
  return localtime_r(&time, &date) ? date.tm_gmtoff : 0;
}

/* Where the clocks change, the C library's mktime goes by its last call. Here a repeated or skipped time has the offset
   from before the change. */
SYSCALL(mktime) {
  enum { DAY = 24 * 60 * 60 };
  struct tm date = {.tm_year = int_arg(call, 0) - 1900, .tm_mon = int_arg(call, 1) - 1, .tm_mday = int_arg(call, 2),
                    .tm_hour = int_arg(call, 3),        .tm_min = int_arg(call, 4),     .tm_sec = int_arg(call, 5),
                    .tm_wday = -1};
  tzset();
  time_t clock = timegm(&date);
  /* -1 is also a time, so failure shows in the weekday being left alone. */
  if (date.tm_wday < 0) return NULL;
  long before = zone_offset(clock - DAY), after = zone_offset(clock + DAY);
  bool is_after = zone_offset(clock - before) != before && zone_offset(clock - after) == after;
  return make_int(call, clock - (is_after ? after : before));
}

/* Formats the fields that a time has in UTC. The result is empty if it needs more than the given room. */
SYSCALL(strftime) {
  time_t time = int_arg(call, 1);
  size_t room = int_arg(call, 2);
  char *text = scratch(call, room);
  struct tm date;
  return make_string(call, gmtime_r(&time, &date) && strftime(text, room, string_arg(call, 0), &date) ? text : "");
}

/* How many bytes were read, or -1. */
SYSCALL(strptime) {
  struct tm date = {0};
  char *text = string_arg(call, 0), *end = strptime(text, string_arg(call, 1), &date);
  int32_t fields[] = {date.tm_year + 1900, date.tm_mon + 1, date.tm_mday, date.tm_hour,
                      date.tm_min,         date.tm_sec,     date.tm_wday, date.tm_yday + 1};
  memcpy(array_arg(call, 2, NULL), fields, sizeof fields);
  return make_int(call, end ? end - text : -1);
}
