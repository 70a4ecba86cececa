"""Find a source file, on disk or by download, and verify it."""

import json
import logging
import time
import zipfile
from collections.abc import Mapping
from datetime import UTC, datetime
from pathlib import Path
from typing import Any
from urllib.parse import quote

import pooch
import requests

from statecons.atomic import replacing
from statecons.errors import InputError
from statecons.sources.registry import DOWNLOADS, Source, is_url, local_copies

log = logging.getLogger(__name__)

MAX_DOWNLOAD_BYTES = 500 * 10**6


def fetch(source: Mapping[str, Any], resources: Mapping[str, Any]) -> dict[str, Any]:
    """A verified file and its receipt.

    How to get it arrives as resources, since a change of mirror or target must rerun nothing.
    """
    wanted = Source(**source)
    path = retrieve(
        wanted,
        resources.get("mirror") or None,
        bool(resources["may_download"]),
        int(resources["download_retries"]),
        resources["download_timeout_ms"] / 1000,
    )
    receipt = {
        "file": wanted.name,
        "url": wanted.url,
        "pinned": wanted.sha256 is not None,
        "sha256": pooch.file_hash(str(path)),
        "bytes": path.stat().st_size,
        "saved": datetime.fromtimestamp(path.stat().st_mtime, UTC).isoformat(timespec="seconds"),
    }
    return {"file": path, "receipt": json.dumps(receipt, indent=2) + "\n"}


def retrieve(
    source: Source, mirror: str | None, may_download: bool, retries: int, timeout: float
) -> Path:
    """The first good copy: in downloads/, in the mirror, or from the source's address."""
    failures = []
    for path in local_copies(source, mirror):
        fault = _fault(path, source)
        if fault is None:
            return path
        failures.append(f"{path}: {fault}")
        log.warning("%s is not used: %s.", path, fault)
    urls = [f"{str(mirror).rstrip('/')}/{quote(source.name)}"] if is_url(mirror) else []
    urls += [source.url] if source.url else []
    for url in urls if may_download else []:
        fault = _download(url, source, retries, timeout)
        if fault is None:
            return DOWNLOADS / source.name
        failures.append(f"{url}: {fault}")
    if not may_download:
        failures.append("only the target `public` may download")
    origin = f"download {source.url}" if source.url else "restore it from the project's raw_data/"
    raise InputError(
        f"No good copy of {source.name} was found ({'; '.join(failures)}).\n"
        f"To supply it by hand, {origin} and save it as {DOWNLOADS / source.name}."
    )


def _download(url: str, source: Source, retries: int, timeout: float) -> str | None:
    """Why the last attempt failed, or None once the file is in place."""
    for attempt in range(retries + 1):
        time.sleep(min(2**attempt - 1, 20) / 4)
        try:
            with replacing(DOWNLOADS / source.name) as temporary:
                _stream(url, temporary, timeout)
                if fault := _fault(temporary, source):
                    raise InputError(fault)
            return None
        except requests.HTTPError as error:
            status = getattr(error.response, "status_code", None)
            cause = f"the server answered {status}"
            if status in (401, 403, 404, 410):
                break
        except requests.Timeout:
            cause = f"no answer in {timeout:g} seconds"
        except requests.RequestException:
            cause = "the connection failed, stalled or was cut off"
        except InputError as error:
            cause = str(error)
        log.info("Attempt %d at %s: %s.", attempt + 1, url, cause)
    return cause


def _stream(url: str, path: Path, timeout: float) -> None:
    # Not pooch's downloader, which can cap neither the size nor the time of an endless answer.
    deadline = time.monotonic() + 30 * timeout
    with requests.get(url, stream=True, timeout=timeout) as answer, path.open("wb") as file:
        answer.raise_for_status()
        for chunk in answer.iter_content(2**14):
            file.write(chunk)
            if file.tell() > MAX_DOWNLOAD_BYTES or time.monotonic() > deadline:
                raise InputError("it is too large or too slow")


def _fault(path: Path, source: Source) -> str | None:
    with path.open("rb") as file:
        start = file.read(512).lstrip(b"\xef\xbb\xbf \t\r\n").lower()
        file.seek(max(path.stat().st_size - 1, 0))
        end = file.read()
    if start.startswith((b"<!doctype", b"<html", b"<head", b"<body", b"<?xml")):
        return "it is a web page"
    if source.sha256 is not None:
        return None if pooch.file_hash(str(path)) == source.sha256 else "its checksum is wrong"
    if source.name.endswith((".zip", ".xlsx")):
        return None if zipfile.is_zipfile(path) else "it is cut off, or not a zip"
    is_table = start.count(b",") >= 2 and not start.startswith(b"{") and end == b"\n"
    return None if is_table else "it is cut off, or not a table"
