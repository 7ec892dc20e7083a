"""The `flexdash` command."""

import os
import sys
import traceback
from collections.abc import Sequence

from flexdash.cli.arguments import parser
from flexdash.cli.terminal import BAD_INPUT, FAILED, INTERRUPTED, tell
from flexdash.domain.calendar import NEEDS_START_DATE
from flexdash.domain.problems import InputError
from flexdash.jobs.batch import worker_failure
from flexdash.jobs.worker import WorkerError
from flexdash.text import Translator


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):  # a Windows pipe has no θ
            stream.reconfigure(errors="replace")
    arguments = parser().parse_args(sys.argv[1:] or ["app"] if argv is None else argv)
    say = Translator(arguments.language)
    try:
        code: int = arguments.run(arguments, say)
        sys.stdout.flush()
    except InputError as error:
        tell(*(problem.describe(say) for problem in error.problems))
        if any(problem.fix == NEEDS_START_DATE for problem in error.problems):
            tell("    --set start_date=YYYY-MM-DD")
        return BAD_INPUT
    except WorkerError as error:
        tell(worker_failure(str(error)).describe(say))
        return FAILED
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:  # the reader, such as `head`, has all it wants
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except Exception:  # Python would exit with 1, which means violations here
        traceback.print_exc()
        return FAILED
    return code
