import numpy as np

from relcore.core.cache import BoundedCache, digest


def test_one_changed_value_in_a_large_array_changes_the_key():
    values = np.zeros(1_000_000)
    before = digest(values)
    values[654_321] = 1e-300
    assert digest(values) != before


def test_a_users_function_is_never_a_key():
    assert digest(lambda: 1) is None


def test_cache_stays_within_its_bytes_and_keeps_the_newest():
    cache = BoundedCache(100_000)
    for i in range(50):
        cache.fetch(bytes([i]), lambda: np.zeros(1000))
    assert 50_000 < cache.used <= 100_000
    assert cache.fetch(bytes([49]), lambda: None) is not None
    assert cache.fetch(bytes([0]), lambda: None) is None
