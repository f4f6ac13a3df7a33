import json
import subprocess

from support.audits import TAKEOVER, log_of
from support.calls import takeovers
from support.series import WHO, daily
from support.server import COMMAND


def test_a_scheduled_job_adds_to_a_series_while_the_server_runs(server, client, name, series, tmp_path):
    def check(first, *options):
        (tmp_path / "export.csv").write_bytes(log_of(*daily(first, 10)))
        command = [*COMMAND, "check", "export.csv", "--data", server.data, "--format", "json", *options]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)

    (tmp_path / "fleet.csv").write_text("unit;station\nRTW 1;Nord\n")
    assert check("2025-09-01", "--save", name, "--region", "harburg", "--fleet", "fleet.csv").returncode == 1
    client.post(f"{series}/dismissals", json={"station": "Nord", **WHO}).raise_for_status()
    (tmp_path / "fleet.csv").unlink()
    refused = check("2025-10-01", "--save", name, "--station", "Mitte")
    assert (refused.returncode, "There is no station 'Mitte'" in refused.stderr) == (2, True)
    report = json.loads(check("2025-09-08", "--save", name).stdout)
    assert [f["decision"] for f in report["findings"] if f["rule"] == TAKEOVER] == ["dismissed"] * 2
    assert [f["time"][:10] for f in takeovers(client, series)] == ["2025-09-05", "2025-09-10", "2025-09-15"]
