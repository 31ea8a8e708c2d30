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

SYSCALL(mktime) {
  struct tm date = {.tm_year = int_arg(call, 0) - 1900, .tm_mon = int_arg(call, 1) - 1, .tm_mday = int_arg(call, 2),
                    .tm_hour = int_arg(call, 3),        .tm_min = int_arg(call, 4),     .tm_sec = int_arg(call, 5),
                    .tm_isdst = -1,                     .tm_wday = -1};
  time_t time = mktime(&date);
  /* -1 is also a time, so failure shows in the weekday being left alone. */
  return date.tm_wday < 0 ? NULL : make_int(call, time);
}
