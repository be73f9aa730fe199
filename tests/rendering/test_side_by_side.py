import os
import sys
import threading
from functools import partial

import psutil
import pytest
from examples import var_sample

import irfbands as ib
from irfbands.rendering.figures.gallery import save_figures
from irfbands.rendering.figures.side_by_side import may_fork, side_by_side

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="forks only on Linux")


@pytest.fixture(autouse=True)
def leaving_no_child():
    before = psutil.Process().children()
    yield
    assert set(psutil.Process().children()) <= set(before)


def sign(path):
    path.write_text(str(os.getpid()))


def test_two_processes_share_the_tasks(tmp_path):
    side_by_side([partial(sign, tmp_path / name) for name in "abcd"], 2)
    writers = [path.read_text() for path in tmp_path.iterdir()]
    assert (len(writers), len(set(writers))) == (4, 2)


def test_the_files_do_not_depend_on_the_number_of_processes(tmp_path):
    result = ib.analyze(var_sample(), horizon=4, draws={"methods": []}, figures={"svg": True})
    saved = []
    for count in (2, 1):
        save_figures(result, tmp_path / str(count), count)
        saved.append({path.name: path.read_bytes() for path in (tmp_path / str(count)).iterdir()})
    assert len(saved[0]) > 10 and saved[0] == saved[1]


def test_an_error_in_a_child_is_raised_by_the_caller(tmp_path):
    with pytest.raises(FileNotFoundError):
        side_by_side([partial(sign, tmp_path / "a"), partial(sign, tmp_path / "no" / "b")], 2)


def test_an_error_in_the_caller_ends_the_children(tmp_path):
    with pytest.raises(FileNotFoundError):
        side_by_side([partial(sign, tmp_path / "no" / "a"), threading.Event().wait], 2)


def test_one_process_does_all_if_the_system_refuses_another(tmp_path, monkeypatch):
    def refuse():
        raise BlockingIOError

    monkeypatch.setattr(os, "fork", refuse)
    side_by_side([partial(sign, tmp_path / name) for name in "ab"], 2)
    assert [path.read_text() for path in tmp_path.iterdir()] == [str(os.getpid())] * 2


def test_another_thread_forbids_a_fork():
    done = threading.Event()
    thread = threading.Thread(target=done.wait)
    thread.start()
    allowed = may_fork()
    done.set()
    thread.join()
    assert not allowed
