"""The report of a run, a campaign or a sizing from a campaign, for `mudline.write_report` and its command."""

from collections.abc import Callable
from os import PathLike
from pathlib import Path

from mudline.campaigns.campaign import Campaign, open_campaign
from mudline.errors import InputError
from mudline.formats.whole_file import check_writable
from mudline.output.result import Result, open_result
from mudline.report.campaign import campaign_page
from mudline.report.page import write
from mudline.report.run import run_page
from mudline.report.sizing import with_own_checks, with_sizing
from mudline.report.verdict import Verdict
from mudline.studies.sizing.cans.outcome import CanSizing

Source = Result | Campaign | CanSizing | str | PathLike[str]


def write_report(source: Source, path: str | PathLike[str], *, case: str | None = None) -> Path:
    """Write the HTML page of `mudline report`, and return its path.

    `case` names the case of a campaign to show in full; by default it is the governing one.
    """
    report_on(source, Path(path), case, lambda _: None)
    return Path(path)


def report_on(source: Source, target: Path, label: str | None, tell: Callable[[str], None]) -> Verdict:
    if target.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"{target}: a report is a web page; end its name in .html, and print that for a PDF")
    check_writable(target)
    found = _opened(Path(source)) if isinstance(source, str | PathLike) else source
    if isinstance(found, Campaign | CanSizing):
        campaign = with_own_checks(found) if isinstance(found, CanSizing) else found

        def fetch(chosen: str) -> Result:
            tell(f"Showing case '{chosen}' in full; it runs again unless its series were stored.")
            return campaign.result(chosen)

        page = campaign_page(campaign, label, fetch)
        page = with_sizing(page, found) if isinstance(found, CanSizing) else page
    elif not isinstance(found, Result):
        raise TypeError(f"expected a Result, a Campaign or a path, not {type(found).__name__}; run it first")
    elif label is not None:
        name = "this" if found is source else source
        raise InputError(
            f"--case {label}: chooses among a campaign's cases, and {name} is one run; remove it"
        )
    else:
        page = run_page(found)
    write(page, target)
    return page.verdict


def _opened(path: Path) -> Result | Campaign:
    if path.is_dir():
        return open_campaign(path)
    if path.suffix.lower() in (".yaml", ".yml"):
        raise InputError(
            f"{path}: has not been run; give the file that 'mudline run' writes from it, "
            "or the folder that 'mudline campaign' does"
        )
    if not path.exists():
        raise InputError(f"{path}: no such file or folder; 'mudline run' and 'mudline campaign' make them")
    if path.name == "summary.h5" and (path.parent / "cases.csv").exists():
        return open_campaign(path.parent)
    return open_result(path)
