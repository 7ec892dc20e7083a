"""flexdash, but slow to answer an upload or a new premium, so that more arrives meanwhile."""

import time

from flexdash.cli import main
from flexdash.study.samples import sample_name
from flexdash.ui.live import Live

updated = Live.updated


def slowly(live, study):
    before = live.key
    scenario, answer = study.current.scenario, updated(live, study)
    is_new = live.key != before
    if (scenario.overtime_premium, scenario.beta) == (1, 5) or (
        is_new and not sample_name(study.current.project)
    ):
        time.sleep(2)
    return answer


Live.updated = slowly
main()
