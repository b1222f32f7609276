import os
import subprocess
import sys
import zipfile

from tests.samples import ANEXO_III, QUOTES, ROOT


def test_the_wheel_carries_its_methodologies_templates_and_spanish(tmp_path):
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path],
        cwd=ROOT,
        check=True,
    )
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
    script = "import curvecli, sys; print(curvecli.__file__); curvecli.build(sys.argv[1], funding=7.7, output='out')"
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
    used = subprocess.check_output(
        [sys.executable, "-c", script, QUOTES], cwd=tmp_path, env=environment, text=True
    )
    assert used.startswith(str(tmp_path / "site"))
    assert (tmp_path / "out" / "nodes.csv").read_bytes() == ANEXO_III
    assert "<svg" in (tmp_path / "out" / "report.html").read_text("utf-8")
    spanish = subprocess.run(
        [sys.executable, "-m", "curvecli", "build", "absent.csv"],
        cwd=tmp_path,
        env=environment | {"CURVECLI_LANG": "es"},
        capture_output=True,
        text=True,
    )
    assert spanish.stderr.startswith("error: no se puede leer absent.csv")
    assert [path.name for path in (tmp_path / "site").rglob("es.*")] == ["es.mo"]
