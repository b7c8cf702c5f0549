"""Prints times around every change of clocks in some zones, and days around New Year, with Python's answers."""
import json
from datetime import date, datetime, timedelta, timezone
from zoneinfo import ZoneInfo

ZONES = """Europe/Berlin Europe/Dublin America/New_York America/St_Johns America/Sao_Paulo Asia/Kolkata Asia/Kathmandu
Australia/Lord_Howe Pacific/Apia Pacific/Chatham Africa/Casablanca Africa/Monrovia UTC""".split()
SECOND, DAY = timedelta(seconds=1), timedelta(days=1)


def changes(zone):
    offset = lambda instant: instant.astimezone(zone).utcoffset()
    day = datetime(1970, 1, 1, tzinfo=timezone.utc)
    yield day
    while day.year < 2025:
        early, late = day, day + 8 * DAY
        day = late
        if offset(early) != offset(late):
            while late - early > SECOND:
                middle = early + (late - early) // SECOND // 2 * SECOND
                early, late = (middle, late) if offset(middle) == offset(early) else (early, middle)
            yield late


def written(instant, zone):
    minutes = instant.astimezone(zone).utcoffset().total_seconds() / 60
    rounded = int(minutes + (0.5 if minutes > 0 else -0.5))
    return instant.astimezone(timezone(timedelta(minutes=rounded))).isoformat()


def cases(zone):
    for change in changes(zone):
        for step in (-86400, -3601, -1800, -1, 0, 1799, 3600, 86400):
            instant = change + step * SECOND
            yield instant.astimezone(timezone(timedelta(minutes=-210))).isoformat(), written(instant, zone)
            clock = (change - SECOND).astimezone(zone).replace(tzinfo=None) + (step + 1) * SECOND
            first, second = (clock.replace(tzinfo=zone, fold=fold).astimezone(timezone.utc) for fold in (0, 1))
            yield clock.isoformat(), written(first, zone) if first == second else None


days = [date(year, 1, 1) + step * DAY for year in range(1890, 2110) for step in range(-8, 9)]
days += [date(2024, 1, 1) + step * DAY for step in range(366)]
print(json.dumps({
    "zones": {name: list(cases(ZoneInfo(name))) for name in ZONES},
    "weeks": [(day.isoformat(), "%04d-W%02d %d" % (*day.isocalendar()[:2], (day.month + 2) // 3)) for day in days],
}))
