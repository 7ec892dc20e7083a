"""MS Project XML, checked against MPXJ, an independent reader and writer."""

import shutil
from datetime import date
from xml.etree import ElementTree

import pytest

from flexdash.domain.plan import Plan, Window, Work
from flexdash.domain.project import Absence
from flexdash.domain.scenario import Scenario
from flexdash.domain.solution import Solution
from flexdash.export.msproject import msproject_xml
from flexdash.inputs import Upload, read_project
from tests.builders import actor, project, task

NAME = '<b> & "=é"'
PROJECT = project(
    [
        task("A", 3),
        task("M", 0, "A"),
        task(NAME, 2, ("A", "SS", 1), ("M", "FS", -1), deadline=9),
        task("C", 2, ("A", "FF", 2), (NAME, "SF", 1), fixed_start=5),
    ],
    [("A", "weld", 14), ("A", "paint", 1), (NAME, "paint", 10 / 3)],
    [
        actor("Welder", {"weld": 1, "paint": 0.5}, hourly_cost=40),
        actor("Painter", {"paint": 1}, max_day_hours=4),
    ],
    absences=(Absence("Painter", 0, 1),),
)
PLAN = Plan(
    (Window("A", 0, 3), Window("M", 3, 0), Window(NAME, 2, 2), Window("C", 5, 2)),
    (
        Work("Welder", "A", "weld", 0, 10),
        Work("Welder", "A", "weld", 2, 4),
        Work("Welder", "A", "paint", 2, 2),
        Work("Painter", NAME, "paint", 3, 10 / 3),
    ),
)
# Thursday 25 March 2027; the Monday after is Easter Monday.
EASTER = Solution(PROJECT, Scenario(start_date="2027-03-25", holiday_country="FR"), PLAN)


@pytest.fixture(scope="module")
def java():
    if not shutil.which("java"):
        pytest.skip("MPXJ needs Java")
    import jpype
    import mpxj  # noqa: F401 (puts its jars on the class path)

    if not jpype.isJVMStarted():
        jpype.startJVM("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC")
    return jpype.JClass


def opened(java, data):
    return java("org.mpxj.mspdi.MSPDIReader")().read(java("java.io.ByteArrayInputStream")(data))


def dates_of(file):
    return [(str(t.getName()), str(t.getStart()), str(t.getFinish())) for t in file.getTasks()]


def test_mpxj_sees_the_dates_and_keeps_them_when_it_schedules(java):
    file = opened(java, msproject_xml(EASTER, "Hull\0"))
    expected = [
        ("A", "2027-03-25T08:00", "2027-03-30T17:00"),
        ("M", "2027-03-30T17:00", "2027-03-30T17:00"),
        (NAME, "2027-03-30T08:00", "2027-03-31T17:00"),
        ("C", "2027-04-02T08:00", "2027-04-05T17:00"),
    ]
    assert (dates_of(file), file.getProjectProperties().getProjectTitle()) == (expected, "Hull")
    java("org.mpxj.cpm.MicrosoftScheduler")().schedule(
        file, file.getProjectProperties().getStartDate()
    )
    assert dates_of(file) == expected


def test_mpxj_sees_the_links(java):
    links = [
        (str(x.getPredecessorTask().getName()), str(x.getType()), str(x.getLag()))
        for task in opened(java, msproject_xml(EASTER)).getTasks()
        for x in task.getPredecessors()
    ]
    assert links == [
        ("A", "FS", "0.0d"),
        ("A", "SS", "1.0d"),
        ("M", "FS", "-1.0d"),
        ("A", "FF", "2.0d"),
        (NAME, "SF", "1.0d"),
    ]


def test_mpxj_sees_people_and_their_hours_day_by_day(java):
    file = opened(java, msproject_xml(EASTER))

    def hours(work):
        unit = java("org.mpxj.TimeUnit").HOURS
        return round(work.convertUnits(unit, file.getProjectProperties()).getDuration(), 3)

    welding, painting = file.getResourceAssignments()
    assert (hours(welding.getWork()), hours(painting.getWork())) == (16, 3.333)
    daily = [
        (str(x.getStart())[:10], hours(x.getTotalAmount()))
        for assignment in (welding, painting)
        for x in assignment.getRawTimephasedRemainingRegularWork()
    ]
    assert [x for x in daily if x[1]] == [
        ("2027-03-25", 10),
        ("2027-03-30", 6),
        ("2027-03-31", 3.333),
    ]
    welder, painter = welding.getResource(), painting.getResource()
    assert (welder.getGroup(), welder.getStandardRate().getAmount()) == ("weld", 40)
    days = [java("java.time.LocalDate").of(2027, 3, day) for day in (26, 29, 30)]
    assert [painter.getCalendar().isWorkingDate(day) for day in days] == [False, False, True]


def test_elements_come_in_the_order_of_the_schema(java):
    def check(element, bound):
        order = bound.getAnnotation(java("jakarta.xml.bind.annotation.XmlType")).propOrder()
        names = [str(name) for name in order]
        lowered = [name.lower() for name in names]
        found = [lowered.index(child.tag.partition("}")[2].lower()) for child in element]
        assert found == sorted(found), element.tag
        for child, index in zip(element, found, strict=True):
            if len(child):
                kind = bound.getDeclaredField(names[index]).getGenericType()
                is_list = hasattr(kind, "getActualTypeArguments")
                check(child, kind.getActualTypeArguments()[0] if is_list else kind)

    check(
        ElementTree.fromstring(msproject_xml(EASTER)), java("org.mpxj.mspdi.schema.Project").class_
    )


def test_with_no_start_date_the_plan_starts_on_a_fixed_monday(java):
    file = opened(java, msproject_xml(Solution(PROJECT, Scenario(days_per_week=4), PLAN)))
    assert dates_of(file)[-1] == ("C", "2029-01-09T08:00", "2029-01-10T17:00")


def test_the_export_can_be_imported():
    found = read_project([Upload("plan.xml", msproject_xml(EASTER))]).project
    assert [(t.duration, [(x.kind, x.lag) for x in t.links]) for t in found.tasks] == [
        (t.duration, [(x.kind, x.lag) for x in t.links]) for t in PROJECT.tasks
    ]
    assert found.task["4"].fixed_start == date(2027, 4, 2)
    assert found.absences == (Absence("Painter", date(2027, 3, 25), date(2027, 3, 26)),)
    assert found.actor["Painter"].max_day_hours == 4


@pytest.mark.parametrize(
    "recurrence",
    [
        "<Type>2</Type><Month>6</Month><MonthDay>14</MonthDay>",
        "<Type>3</Type><MonthItem>4</MonthItem><MonthPosition>4</MonthPosition><Month>4</Month>",
        "<Type>4</Type><Period>2</Period><MonthDay>31</MonthDay>",
        "<Type>5</Type><Period>1</Period><MonthItem>8</MonthItem><MonthPosition>1</MonthPosition>",
        "<Type>6</Type><Period>2</Period><DaysOfWeek>34</DaysOfWeek>",
        "<Type>7</Type><Period>10</Period>",
    ],
)
def test_recurring_days_off_are_imported_as_mpxj_reads_them(java, recurrence):
    data = (
        '<Project xmlns="http://schemas.microsoft.com/project">'
        "<StartDate>2027-03-01T08:00:00</StartDate><CalendarUID>1</CalendarUID>"
        "<Calendars><Calendar><UID>1</UID><Exceptions><Exception><TimePeriod>"
        "<FromDate>2027-03-01T00:00:00</FromDate><ToDate>2028-12-31T23:59:00</ToDate></TimePeriod>"
        f"{recurrence}<DayWorking>0</DayWorking></Exception></Exceptions></Calendar></Calendars>"
        "<Tasks><Task><UID>1</UID><ID>1</ID></Task></Tasks></Project>"
    ).encode()
    expanded = opened(java, data).getDefaultCalendar().getExpandedCalendarExceptions()
    closures = read_project([Upload("p.xml", data)]).project.scenario.closures
    assert len(closures) >= 2
    assert [str(first) for first, _ in closures] == [str(x.getFromDate()) for x in expanded]


def test_no_plan_no_file():
    with pytest.raises(ValueError, match="no plan"):
        msproject_xml(Solution(PROJECT, Scenario(), None))
