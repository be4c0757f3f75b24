Text = str | None
Answer = tuple[str, list[str]]

version: str

class BadInput(ValueError): ...
class Unproved(RuntimeError): ...

class ModeRequest:
    def __init__(
        self,
        s: Text = None,
        l: Text = None,
        m: Text = None,
        n: Text = None,
        q: Text = None,
        branch: Text = None,
        a: Text = None,
        digits: Text = None,
        method: Text = None,
    ) -> None: ...

def mode(modes: ModeRequest) -> Answer: ...
def table(
    modes: ModeRequest, shard: Text = None, output: Text = None, threads: Text = None
) -> Answer: ...
def spectrum(
    all: bool,
    confirm: bool,
    s: Text = None,
    m: Text = None,
    a: Text = None,
    gauge: Text = None,
    grid: Text = None,
    coarse: Text = None,
    tol: Text = None,
    solver: Text = None,
    digits: Text = None,
    method: Text = None,
    threads: Text = None,
) -> Answer: ...
def eigenfunction(
    modes: ModeRequest,
    gauge: Text = None,
    grid: Text = None,
    sigma: Text = None,
    x: Text = None,
    project: Text = None,
    project_at: Text = None,
) -> Answer: ...
def check(files: list[str], tables: list[tuple[str, bytes]], flags: dict[str, str]) -> Answer: ...
