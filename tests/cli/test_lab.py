from reltest.cli import main


def test_a_readers_edits_are_kept_and_missing_files_restored(tmp_path, capsys):
    assert main(["lab", str(tmp_path), "--copy-only"]) == 0
    edited, removed = tmp_path / "04-scheme-14.ipynb", tmp_path / "logs" / "total-time.csv"
    edited.write_text("mine")
    removed.unlink()
    assert main(["lab", str(tmp_path), "--copy-only"]) == 0
    assert edited.read_text() == "mine"
    assert removed.exists()
    assert "Kept your own version of 04-scheme-14.ipynb" in capsys.readouterr().out


def test_a_missing_extra_is_named(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr("reltest._extras.find_spec", lambda _: None)
    assert main(["lab", str(tmp_path)]) == 2
    assert "'lab' extra" in capsys.readouterr().err
