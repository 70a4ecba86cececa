import hashlib
import io
import zipfile
from pathlib import Path

import pytest

from statecons.errors import InputError
from statecons.locations import PROJECT
from statecons.sources.registry import DOWNLOADS, Source, read_registry
from statecons.sources.retrieval import retrieve
from support.server import serving

GOOD = b"DATE,X,Y\n2000-01-01,1,2\n"
PAGE = b"\n<!DOCTYPE html><html>Service, alas, unavailable</html>\n"
SAVED = DOWNLOADS / "fred/X.csv"


@pytest.fixture(autouse=True)
def _scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("NO_PROXY", "127.0.0.1")


def pinned(address):
    return Source("fred/X.csv", hashlib.sha256(GOOD).hexdigest(), f"{address}/X.csv")


def put(path, content):
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    Path(path).write_bytes(content)


def test_a_download_is_retried_until_it_is_whole():
    with serving({"/X.csv": [503, ("cut", GOOD), GOOD]}) as (address, asked):
        assert retrieve(pinned(address), None, True, 2, 5).read_bytes() == GOOD
    assert len(asked) == 3
    assert list(SAVED.parent.iterdir()) == [SAVED]


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        (PAGE, "web page"),
        (("cut", GOOD), "cut off"),
        (GOOD + b"1", "checksum is wrong"),
        (404, "answered 404"),
        ("stall", "no answer in 0.2 seconds"),
    ],
)
def test_a_bad_answer_is_named_and_never_saved(answer, cause):
    with serving({"/X.csv": [answer]}) as (address, _), pytest.raises(InputError) as caught:
        retrieve(pinned(address), None, True, 0, 0.2)
    assert cause in str(caught.value)
    assert f"download {address}/X.csv and save it as {SAVED}" in str(caught.value)
    assert list(SAVED.parent.iterdir()) == []


def test_downloads_come_first_then_the_mirror_then_the_address():
    with serving({"/X.csv": [PAGE], "/m/fred/X.csv": [GOOD]}) as (address, asked):
        put("mirror/fred/X.csv", GOOD)
        assert retrieve(pinned(address), "mirror", True, 0, 5) == Path("mirror/fred/X.csv")
        assert retrieve(pinned(address), f"{address}/m/", True, 0, 5) == SAVED
        assert retrieve(pinned(address), "mirror", True, 0, 5) == SAVED
    assert asked == ["/m/fred/X.csv"]
    assert SAVED.read_bytes() == GOOD


def test_a_damaged_copy_is_passed_over_but_only_the_public_target_downloads():
    put(SAVED, GOOD[:-3])
    with serving({"/X.csv": [GOOD]}) as (address, asked):
        with pytest.raises(InputError, match="only the target `public` may download"):
            retrieve(pinned(address), None, False, 0, 5)
        assert asked == []
        assert retrieve(pinned(address), None, True, 0, 5).read_bytes() == GOOD


def test_current_files_have_no_checksum_so_their_form_is_checked():
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as file:
        file.writestr("table.csv", GOOD)
    answers = {
        "/a.zip": [archive.getvalue()[:-30], archive.getvalue()],
        "/b": [GOOD[:-3], PAGE, GOOD],
    }
    with serving(answers) as (address, asked):
        assert zipfile.is_zipfile(
            retrieve(Source("a.zip", None, f"{address}/a.zip"), None, True, 1, 5)
        )
        assert (
            retrieve(Source("b.csv", None, f"{address}/b"), None, True, 2, 5).read_bytes() == GOOD
        )
    assert len(asked) == 5


def test_latest_keeps_pinned_copies_where_there_is_no_address():
    latest = read_registry(PROJECT / "raw_data/sources.tsv", "latest")
    assert latest["fred/CPIAUCNS.csv"][:2] == ("latest/CPIAUCNS.csv", None)
    assert latest["bea/SAINC1__ALL_AREAS_1929_2021.csv"].name == "latest/SAINC.zip"
    assert latest["research/correlates.rda"].sha256 is not None
