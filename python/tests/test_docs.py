import re


def test_the_guide_runs(examples, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    guide = (examples.parent / "docs/python.md").read_text(encoding="utf-8")
    exec("\n".join(re.findall(r"```python\n(.*?)```", guide, re.DOTALL)), {})
    assert (tmp_path / "plan.html").exists()
