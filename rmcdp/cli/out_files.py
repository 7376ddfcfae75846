"""The files of `rmcdp solve --out`."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from rmcdp.cli.running import tell
from rmcdp.model.faults import Fault, InputError
from rmcdp.reports.contents import Papers
from rmcdp.reports.export import ENDINGS, ENDINGS_WITHOUT_A_PLAN, export
from rmcdp.store.disk import staged, write_together


def check_target(target: Path, inputs: Sequence[Path]) -> None:
    """Refuses a file name that cannot be written. Call it before solving, so that a wrong name is refused at once."""
    if target.suffix.lower() not in ENDINGS:
        raise InputError(f"--out {target}: the name must end in {', '.join(ENDINGS[:-1])} or {ENDINGS[-1]}.")
    try:
        if target.is_dir():
            raise InputError(f"--out {target} is a folder. Give a file's name.")
        if not target.parent.is_dir():
            raise InputError(f"--out {target}: there is no folder {target.parent}.")
        if target.exists() and any(path.exists() and target.samefile(path) for path in inputs):
            raise InputError(f"--out {target} would overwrite a file that is being read. Choose another name.")
    except OSError as error:
        raise InputError(f"{target} cannot be written: {error.strerror}.") from None


def write_files(papers: Papers, targets: Sequence[Path]) -> None:
    """Writes each paper. A file that cannot be written stays as it was, and does not stop the others."""
    faults = []
    for target in targets:
        ending = target.suffix.lower()
        if not papers.plan.found and ending not in ENDINGS_WITHOUT_A_PLAN:
            tell(f"{target} is not written: there is no plan.")
            continue
        content = _report(papers) if ending == ".html" else export(papers, ending)
        try:
            write_together({target: content})
        except OSError as error:
            with suppress(OSError):
                staged(target).unlink()
            advice = " If another program has it open, close it there." if isinstance(error, PermissionError) else ""
            faults.append(Fault(f"{target} cannot be written: {error.strerror}.{advice}"))
        else:
            tell(f"Wrote {target}")
    if faults:
        raise InputError(faults)


def _report(papers: Papers) -> bytes:
    from rmcdp.analysis.findings import gather
    from rmcdp.reports.management import report_html

    return report_html(gather(papers.day, papers.plan)).encode()
