"""flexdash, but slow to answer a new overtime premium, so that the next move arrives meanwhile."""

import time

from flexdash.cli import main
from flexdash.ui.live import Live

updated = Live.updated


def slowly(live, study):
    scenario, answer = study.current.scenario, updated(live, study)
    if (scenario.overtime_premium, scenario.beta) == (1, 5):
        time.sleep(2)
    return answer


Live.updated = slowly
main()
