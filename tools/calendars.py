#!/usr/bin/env python3
"""Writes the tables of exchange holidays and hours from the exchange_calendars package (Apache-2.0).

Run it from the project's root, with that package installed, and review the difference.
"""
from collections import defaultdict
from datetime import date, time, timedelta
from pathlib import Path

import exchange_calendars
from dateutil.easter import easter

FOLDER = Path("modules/domain/src/main/resources/dev/pawl/domain/time/calendars")
MICS = "XAMS XASX XBRU XETR XEUR XHKG XLON XMAD XMIL XNYS XPAR XSTO XSWX XTKS XTSE".split()
FIRST_YEAR, LAST_YEAR = 2000, 2040


def is_eurex_holiday(day: date) -> bool:
    """Eurex keeps Xetra's hours for equity options, but never took its German public holidays."""
    fixed = (day.month, day.day) in {(1, 1), (5, 1), (12, 24), (12, 25), (12, 26), (12, 31)}
    return fixed or (day - easter(day.year)).days in (-2, 1)


def is_equinox_holiday(day: date) -> bool:
    """Japan announces its equinox days a year ahead, so the package ends early. This is the almanac's formula."""
    years = day.year - 1980
    spring, autumn = (
        date(day.year, month, int(start + 0.242194 * years - years // 4)) for month, start in ((3, 20.8431), (9, 23.2488))
    )
    after_sunday = day.weekday() == 0 and day - timedelta(1) in (spring, autumn)
    between_holidays = day.weekday() == 1 and day + timedelta(1) == autumn and day.year >= 2003
    return day in (spring, autumn) or after_sunday or between_holidays


def usual(times: tuple, day: date) -> time:
    return [at for since, at in times if since is None or since.date() <= day][-1]


def table(mic: str) -> list[str]:
    source = exchange_calendars.get_calendar(
        "XETR" if mic == "XEUR" else mic, start=f"{FIRST_YEAR}-01-01", end=f"{LAST_YEAR}-12-31"
    )
    closes = {day.date(): at.tz_convert(source.tz).time() for day, at in source.closes.items()}
    hours: dict[date, tuple[time, time]] = {}
    years: dict[int, list[str]] = defaultdict(list)
    day = date(FIRST_YEAR, 1, 1)
    while day.year <= LAST_YEAR:
        today = usual(source.open_times, day), usual(source.close_times, day)
        if hours.get(day - timedelta(1)) == today:
            del hours[day - timedelta(1)]
        hours[day] = today
        if day.weekday() < 5:
            is_closed = is_eurex_holiday(day) if mic == "XEUR" else day not in closes
            if is_closed or (mic == "XTKS" and is_equinox_holiday(day)):
                years[day.year].append(f"{day:%m-%d}")
            elif mic != "XEUR" and closes[day] != today[1]:
                years[day.year].append(f"{day:%m-%d}={closes[day]:%H:%M}")
        day += timedelta(1)
    return [
        f"# From exchange_calendars {exchange_calendars.__version__}. A day is a holiday, or closes at the time given.",
        f"zone {source.tz}",
        *(
            f"hours {start:%H:%M} {end:%H:%M}" + ("" if until == max(hours) else f" until {until}")
            for until, (start, end) in hours.items()
        ),
        *(f"{year} {' '.join(days)}" for year, days in years.items()),
    ]


FOLDER.mkdir(parents=True, exist_ok=True)
for each in MICS:
    (FOLDER / f"{each}.txt").write_text("\n".join(table(each)) + "\n")
