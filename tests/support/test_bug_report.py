from importlib.metadata import version

from rmcdp.support.bug_report import bug_report, note_error
from rmcdp.support.version import build_id
from tests.cli.command import rmcdp


def test_the_report_has_the_versions_and_the_last_error_but_not_the_users_name(data_dir, monkeypatch):
    monkeypatch.setattr("pathlib.Path.home", lambda: data_dir.parent)
    assert "No error has been recorded" in bug_report(data_dir)
    note_error(data_dir, KeyError("first"))
    note_error(data_dir, ValueError(f"Gdańsk in {data_dir}"))
    status, report, _ = rmcdp("about")
    assert status == 0 and build_id() in report and f"streamlit {version('streamlit')}" in report
    assert "ValueError: Gdańsk in ~" in report and "first" not in report and str(data_dir) not in report


def test_an_error_is_reported_though_the_folder_cannot_be_written(tmp_path):
    (tmp_path / "file").touch()
    note_error(tmp_path / "file", ValueError("x" * 100_000 + "the end"))
    report = bug_report(tmp_path / "file")
    assert report.endswith("the end") and len(report) < 10_000
