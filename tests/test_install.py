import sys

from scripts.install import for_uv, pip_listing, pip_settings

LISTING = """\
:env:.find-links='/env/wheels /more'
global.cert='/ca.pem'
global.find-links='/global/wheels'
global.timeout='9'
download.no-binary=':all:'
"""


def test_uv_is_handed_pips_settings_or_else_is_not_used():
    flags, variables = for_uv(pip_settings(LISTING))
    assert flags[:-1] == ["--find-links=/env/wheels", "--find-links=/more"]
    assert variables == {"SSL_CERT_FILE": "/ca.pem"}
    assert for_uv(pip_settings(LISTING + "install.no-index='true'")) is None


def test_a_quiet_pip_still_tells_its_mirror(tmp_path, monkeypatch):
    (tmp_path / "pip.conf").write_text("[global]\nquiet = 2\nindex-url = file:///mirror\n")
    monkeypatch.setenv("PIP_CONFIG_FILE", str(tmp_path / "pip.conf"))
    monkeypatch.setenv("PIP_QUIET", "1")
    monkeypatch.delenv("PIP_INDEX_URL", raising=False)
    assert pip_settings(pip_listing([sys.executable, "-m", "pip"]))["index-url"] == "file:///mirror"
