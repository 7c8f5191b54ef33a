"""``bcikit fetch``: fill the cache."""

import os
from collections.abc import Sequence
from typing import Any
from unittest.mock import patch

from .._study._datasets import find_dataset
from .._study._survey import choose, describe, people_of, survey
from ..datasets import cache_dir
from ..datasets._public import _course


def _download(wanted: _course.Files, check_only: bool) -> int:
    try:
        if not check_only:
            _course.fetch_all(wanted)
    finally:
        status = _course.status_of(wanted)
        print(f"Cache: {cache_dir()}\n{status.to_string(index=False)}")
    return 0 if status["cached"].all() else 1


def fetch(source: str | None, subjects: Sequence[Any], check_only: bool) -> int:
    if source is None:
        return _download(_course.course_files(subjects), check_only)
    data = find_dataset(source)
    if data.files:
        files = [file for who in choose(data, subjects) for file in data.files(who)]
        return _download({data.title: files}, check_only)
    # MOABB downloads while it loads. For the others, to load them is the way to check them.
    with patch.dict(os.environ, {"BCIKIT_OFFLINE": "1"} if check_only else {}):
        people = survey(people_of(data, subjects, (), source), None)
    print(describe(people))
    return int(any(person.fault for person in people))
