"""Time searching and paging the whole Ukrainian register, through the page's own route.

python tests/bench register
"""

import itertools
import statistics
import time

from slovoform.cli.serve import open_bench
from slovoform.workbench.app import create_app

FILTERS = [
    {},
    {"pos": "NOUN"},
    {"pos": "AUX"},
    {"class": 73},
    {"homonyms": 1},
    {"proper": 0},
    {"pos": "ADJ", "homonyms": 0, "proper": 0},
]


def main():
    client, times = create_app(open_bench("uk", None)).test_client(), {}

    def ask(query):
        start = time.perf_counter()
        total = client.get("/api/words", query_string=query).json["total"]
        return 1000 * (time.perf_counter() - start), total

    for text, reverse, filters in itertools.product(
        ["", "п", "й", "ння", "ґанок"], [0, 1], FILTERS
    ):
        query = {"q": text, "reverse": reverse, **filters}
        total = ask(query)[1]
        for offset in {0, total // 2, max(total - 50, 0)}:
            own = query | {"offset": offset}
            times[str(own)] = statistics.median(ask(own)[0] for _ in range(3))
    slowest = max(times, key=times.get)
    print(f"{ask({})[1]:,} words, {len(times)} requests")
    print(f"median {statistics.median(times.values()):.0f} ms")
    print(f"slowest {times[slowest]:.0f} ms: {slowest}")


if __name__ == "__main__":
    main()
