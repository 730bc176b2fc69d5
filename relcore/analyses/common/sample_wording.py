"""What a bound takes for granted when it rests on more, or on less, than the test values."""

from relcore.estimation.sample import Sample


def sample_assumptions(sample: Sample, whose: str = "The parts") -> list[str]:
    found = []
    if sample.known:
        found.append(
            f"{whose} have {sample.known.worded(sample.unit)}, between batches too. A few tests cannot confirm that, "
            "and with more scatter the bound does not hold."
        )
    if sample.summary:
        found.append(f"{whose} are known only by a summary, so fit, outliers, batches and drift are not checked.")
    return found
