"""Short ways to write tiny projects in tests."""

from flexdash.domain.project import Actor, Link, Load, Project, Task

AWKWARD_NAMES = (
    "=1+1",
    "<b>x</b> & co",
    "*a* _b_ `c` #d",
    "$x^2$ 'q' \"r\"",
    ":smile: a->b",
    "</script><i>",
    "[l](www.a.bc)",
)


def task(name, duration, /, *links, **more):
    """`duration` is a number or (min, standard, max); a link is a name or (name, kind, lag)."""
    low, standard, high = duration if isinstance(duration, tuple) else (duration,) * 3
    made = tuple(Link(link) if isinstance(link, str) else Link(*link) for link in links)
    return Task(name, standard, low, high, made, **more)


def actor(name, efficiencies, **more):
    return Actor(name, tuple(efficiencies.items()), **more)


def project(tasks, loads=(), actors=(), **more):
    """A load is a Load or the tuple of its fields."""
    made = tuple(load if isinstance(load, Load) else Load(*load) for load in loads)
    skills = [skill for person in actors for skill in person.theta] + [x.skill for x in made]
    return Project(tuple(tasks), made, tuple(actors), tuple(dict.fromkeys(skills)), **more)
