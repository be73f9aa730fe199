import pytest

from irfbands.base import notes


@pytest.fixture
def write(tmp_path):
    """Save text or bytes as a file, and give its path."""

    def save(content, name="data.csv"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


@pytest.fixture
def noted():
    """The notes made during the test."""
    with notes.collecting() as collected:
        yield collected
