import re

from funkaudit.api.web.routes import STATIC


def test_every_static_file_is_served_under_the_policy(server):
    for path in (path for path in STATIC.rglob("*") if path.is_file()):
        answer = server.client.get(f"/page/{path.relative_to(STATIC).as_posix()}")
        assert answer.content == path.read_bytes()
        assert "default-src 'none'" in answer.headers["content-security-policy"]
        assert "unsafe" not in answer.headers["content-security-policy"]


def test_an_unchanged_file_is_not_sent_again(server):
    tag = server.client.get("/page/app.js").headers["etag"]
    assert server.client.get("/page/app.js", headers={"If-None-Match": tag}).status_code == 304


def test_nothing_else_is_served(server):
    for path in (
        "/page/routes.py",
        "/page/..%2Froutes.py",
        "/page/examples/seestadt",
        "/v1/page/audits/0/timelines/0",
        "/v1/page/rules/harburg/none/examples",
    ):
        assert server.client.get(path).status_code == 404


def test_no_script_parses_markup():
    sinks = re.compile(r"innerHTML|outerHTML|insertAdjacentHTML|DOMParser|document\.write|\beval\(")
    assert [
        path.name for path in STATIC.rglob("*.js") if sinks.search(path.read_text(encoding="utf-8"))
    ] == []
