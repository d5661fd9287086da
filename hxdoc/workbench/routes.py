"""The addresses that the page calls."""

import dataclasses
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

from flask import Blueprint, Response, abort, request
from pydantic import BaseModel

from hxdoc.design import examples, source
from hxdoc.equipment.kinds import SCHEMAS
from hxdoc.errors import HxdocError, RefusedError
from hxdoc.workbench import outputs, preview, requests
from hxdoc.workbench.editing import Edit, edited
from hxdoc.workbench.folder import Folder
from hxdoc.workbench.form import form_of
from hxdoc.workbench.lanes import Lane, SupersededError, problems_in
from hxdoc.workbench.values import as_value, values_of

LARGEST_REPORT = 64 * 2**20
_Request = TypeVar("_Request", bound=BaseModel)


def _sent(shape: type[_Request]) -> _Request:
    return shape.model_validate_json(request.get_data())


def file_routes(folder: Folder, first: str | None) -> Blueprint:
    """Listing, reading, editing and saving. `first` is the design to open."""
    routes = Blueprint("files", __name__)

    @routes.post("/start")
    def start() -> Any:
        shipped = [each._asdict() for each in examples.described()]
        return {
            "folder": str(folder.path),
            "files": folder.designs(),
            "examples": shipped,
            "first": first,
        }

    @routes.post("/form/<kind>")
    def form(kind: str) -> Any:
        return form_of(kind) if kind in SCHEMAS else abort(404, f"there is no kind {kind}")

    @routes.post("/copy")
    def copy() -> Any:
        sent = _sent(requests.Start)
        if (target := folder.design(sent.name)).exists():
            raise RefusedError(f"{sent.name} exists already", "choose another name")
        examples.copy(sent.example, target)
        return {}

    @routes.post("/read")
    def read() -> Any:
        return folder.read(_sent(requests.Named).name)._asdict()

    @routes.post("/version")
    def version() -> Any:
        return {"version": folder.version(_sent(requests.Named).name)}

    @routes.post("/save")
    def save() -> Any:
        sent = _sent(requests.Saving)
        return {"version": folder.save(sent.name, sent.text, sent.version)}

    @routes.post("/edit")
    def edit() -> Any:
        sent = _sent(requests.Editing)
        text = source.decode(sent.text.encode(), sent.name)
        data = source.parse_toml(text, sent.name)
        if sent.changes:
            text = edited(text, [_as_edit(each) for each in sent.changes])
            data = source.parse_toml(text, sent.name)
        return {"text": text if sent.changes else sent.text, "values": values_of(data)}

    return routes


def _as_edit(change: requests.Change) -> Edit:
    place = tuple(change.place)
    if change.action == "add":
        return Edit("set", place, {})
    return Edit(change.action, place, as_value(change.typed, is_plain=change.plain))


class Calculations:
    """The lanes that work for the page. Nothing slow shares one with the live results."""

    def __init__(self, folder: Folder) -> None:
        self._folder = folder
        self._live, self._remedies, self._steps, self._searching = (
            Lane(newest_only=True) for _ in range(4)
        )
        self._output = Lane(newest_only=False)
        self._search: dict[str, Any] = {"state": "idle"}

    def warm_up(self) -> None:
        """Starts the first lane, whose libraries take some seconds to load."""
        threading.Thread(target=self._warm_up, daemon=True).start()

    def _warm_up(self) -> None:
        with suppress(SupersededError, HxdocError):
            self._live.run(int)

    def close(self) -> None:
        """Ends all their processes."""
        for lane in (self._live, self._remedies, self._steps, self._searching, self._output):
            lane.close()

    def _job(self) -> preview.Job:
        sent = _sent(requests.Asking)
        return preview.Job(self._folder.design(sent.name), sent.text, sent.variant)

    def routes(self) -> Blueprint:
        """Results, pictures, steps, downloads, verification and the search."""
        routes = Blueprint("calculations", __name__)
        views: dict[str, Callable[..., Any]] = {
            "/results": self._results,
            "/pictures": lambda: self._live.run(preview.pictures, self._job()),
            "/remedies": lambda: self._remedies.run(preview.results_with_remedies, self._job()),
            "/steps": self._chain,
            "/download/<any(pdf, docx, xlsx, zip):form>": self._download,
            "/verify": self._verify,
            "/search/start": self._start_search,
            "/search/state": lambda: self._search,
            "/search/cancel": self._cancel_search,
        }
        for rule, view in views.items():
            routes.add_url_rule(rule, rule, view, methods=["POST"])
        return routes

    def _results(self) -> Any:
        self._remedies.cancel()
        return self._live.run(preview.results, self._job())

    def _chain(self) -> Any:
        return self._steps.run(preview.steps, self._job(), _sent(requests.Asking).result)

    def _download(self, form: str) -> Response:
        content = self._output.run(outputs.download, self._job(), form)
        return Response(content, mimetype="application/octet-stream")

    def _verify(self) -> Any:
        request.max_content_length = LARGEST_REPORT
        return self._output.run(outputs.verification, request.get_data())

    def _start_search(self) -> Any:
        job = self._job()
        search = self._search = {"state": "running", "done": 0, "planned": 0}

        def hear(done: int, planned: int) -> None:
            search.update(done=done, planned=planned)

        def run() -> None:
            try:
                search.update(self._searching.run(outputs.search, job, hear=hear), state="done")
            except SupersededError:
                search.update(state="cancelled")
            except HxdocError as error:
                problems = [dataclasses.asdict(each) for each in problems_in(error)]
                search.update(problems=problems, state="failed")

        threading.Thread(target=run, daemon=True).start()
        return search

    def _cancel_search(self) -> Any:
        self._searching.cancel()
        return {}
