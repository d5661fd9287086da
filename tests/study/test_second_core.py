import os

import pytest

from hxdoc.study.search import Search
from hxdoc.study.second_core import workers
from tests.support import example


def test_results_keep_their_order_and_an_error_is_raised_here():
    def work(number):
        return 12 // number, os.getpid()

    with workers(work, is_wanted=True) as shared:
        results = [result() for _, result in shared.each([1, 2, 3])]
        assert [each for each, _ in results] == [12, 6, 4]
        assert len({process for _, process in results}) == min(len(os.sched_getaffinity(0)), 2)
        with pytest.raises(ZeroDivisionError):
            [result() for _, result in shared.each([1, 0])]


def test_a_search_finds_the_same_with_a_second_process():
    settings = ["search.tube_size=['16x1.5']", "search.shell_diameter=['250 mm', '300 mm']"]
    settings += ["search.passes=[1, 2]", "search.layout=[30]", "search.in_tubes=['cold']"]
    settings += ["search.baffle_type=['segmental']"]
    alone, shared = (
        Search(example("water-water-search"), settings).run(may_fork=each) for each in (False, True)
    )
    assert shared.best and shared == alone
