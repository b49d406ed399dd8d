import hashlib
import json
import zipfile

from benchmarks.browser.pyodide_files import take_locked


def test_only_files_with_the_locked_hash_are_taken(tmp_path):
    digest = hashlib.sha256(b"genuine").hexdigest()
    packages = {name: {"file_name": f"{name}.whl", "sha256": digest} for name in ("good", "bad")}
    (files := tmp_path / "files").mkdir()
    (files / "pyodide-lock.json").write_text(json.dumps({"packages": packages}))
    with zipfile.ZipFile(tmp_path / "carrier.whl", "w") as carrier:
        carrier.writestr("assets/good.whl", "genuine")
        carrier.writestr("assets/bad.whl", "changed")
        carrier.writestr("assets/unlisted.whl", "genuine")
    take_locked(tmp_path / "carrier.whl", files)
    assert sorted(file.name for file in files.iterdir()) == ["good.whl", "pyodide-lock.json"]
