"""flexdash, but slow on an upload, at u = 1 and at β = 0, so that more arrives meanwhile."""

import time

from flexdash.cli import main
from flexdash.ui.state.live_solves import Live
from flexdash.workspace.samples import sample_name

updated, has_news = Live.updated, Live.has_news


def slowly(live, study):
    before = live.key
    scenario, answer = study.current.scenario, updated(live, study)
    is_new = live.key != before
    if (scenario.overtime_premium, scenario.beta) == (1, 5) or (
        is_new and not sample_name(study.current.project)
    ):
        time.sleep(2)
    return answer


def slow_news(live, showing_answer):
    if live.recent and live.recent[0].scenario.beta == 0:
        time.sleep(2)
        return True
    return has_news(live, showing_answer)


Live.updated, Live.has_news = slowly, slow_news
main()
