import re
from html.parser import HTMLParser

from funkaudit.checker.reports import selection
from support.audits import audit_of, decided, only_takeover, report, run


class Parsed(HTMLParser):
    def __init__(self, audit):
        super().__init__()
        self.tags, self.attributes, self.words = [], [], []
        self.feed(report(audit, "html").decode())
        self.text = re.sub(r"\s+", " ", " ".join(self.words))

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.attributes += attributes

    def handle_data(self, data):
        self.words.append(data)


def test_text_from_the_log_stays_text_and_nothing_is_fetched():
    unit = "<img src=x>\"'{{ 1 }}"
    audit = audit_of(run("2025-03-03 08:00", unit, "<script>", 90), name="</style><i>.csv")
    page = Parsed(decided(audit, "<script>", "confirmed", by="<u>", reason="<a href=x>\x1b[2J"))
    assert unit in page.text
    assert "\x1b" not in page.text
    assert not {"img", "script", "link", "i", "u"} & set(page.tags)
    assert all(value.startswith("#") for name, value in page.attributes if name in ("href", "src"))


def test_the_summary_gives_denominators_and_counts_the_review():
    runs = (
        run(f"2025-0{n + 1}-03 08:00", "RTW 1", f"{n}", after) for n, after in enumerate((30, 30, 90, 90))
    )
    page = Parsed(decided(only_takeover(audit_of(*runs, lang="de")), "3", "dismissed"))
    assert "Besatzungen 66,6 % 2 / 3" in page.text
    assert "sind 0 bestätigt, 1 verworfen und 1 nicht entschieden" in page.text
    assert ("aria-label", "Quote nach Monat") in page.attributes


def test_a_hint_is_not_called_a_breach():
    page = Parsed(only_takeover(audit_of(run("2025-03-03 08:00", "RTW 1", "1", 30, drive=5))))
    assert "0 Breaches" in page.text
    assert "Hint × 1" in page.text
    assert "Breach ×" not in page.text


def test_a_long_list_is_cut_openly_and_keeps_every_decision(monkeypatch):
    monkeypatch.setattr(selection, "MOST_LISTED", 4)
    runs = (run(f"2025-03-{day} 08:00", "RTW 1", f"{day}", 90) for day in range(10, 20))
    page = Parsed(decided(only_takeover(audit_of(*runs)), "19", "dismissed"))
    assert page.tags.count("article") == 5
    assert "Listed are 5 of 10" in page.text
    assert "Funkloch" in page.text
