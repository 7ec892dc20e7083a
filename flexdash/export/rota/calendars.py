"""People's working days as iCalendar entries."""

from collections.abc import Sequence
from datetime import UTC, date, datetime, time, timedelta
from uuid import NAMESPACE_OID, uuid5

from icalendar import Calendar, Event

from flexdash.analysis.rota.grid import Job, Rota, Shift
from flexdash.inputs.files.cells import one_line, tidy
from flexdash.text import Translator


def _line(job: Job, say: Translator) -> str:
    mates = [say("with {names}", names=job.mates)] if job.mates else []
    return " · ".join([say("{hours} h", hours=round(job.hours, 2)), job.label, *mates])


def _summary(shift: Shift, say: Translator) -> str:
    tasks = dict.fromkeys(job.name for job in shift.jobs)
    return f"{say('{hours} h', hours=round(shift.hours, 2))} · {', '.join(tasks)}"


def _text(text: str) -> str:
    return one_line(tidy(text))


def icalendar(rota: Rota, people: Sequence[str], say: Translator, title: str, made: date) -> bytes:
    """An all-day entry for each day worked: a plan has hours, but no times of day."""
    calendar = Calendar()
    calendar.add("prodid", "-//flexdash//rota//EN")
    calendar.add("version", "2.0")
    calendar.add("x-wr-calname", _text(title if people[1:] else " · ".join([*people, title])))
    for actor in people:
        for shift in (x for row in rota.of_person(actor) for x in row.shifts if x.jobs):
            assert shift.day.date
            event, who = Event(), f"{actor} · " if people[1:] else ""
            # The same in the next version of the plan, so that it replaces this entry.
            event.add("uid", str(uuid5(NAMESPACE_OID, repr((title, actor, str(shift.day.date))))))
            event.add("dtstamp", datetime.combine(made, time(), UTC))
            event.add("dtstart", shift.day.date)
            event.add("dtend", shift.day.date + timedelta(days=1))
            event.add("summary", _text(who + _summary(shift, say)))
            lines = [*(_line(job, say) for job in shift.jobs), title]
            event.add("description", "\n".join(map(_text, lines)))
            calendar.add_component(event)
    return bytes(calendar.to_ical())
