"""What a table with one column for each status cannot convict of."""

from funkaudit.checker import Upload, check


def test_a_drive_to_a_standby_in_status_1_is_hidden_by_the_way_back():
    table = (
        "Funkrufname;Typ;Einsatzart;Alarm;S3;S4;S1;S2\n"
        "A;DLK;fire;12.03.2025 08:00:01;12.03.2025 08:02:05;12.03.2025 08:09:07;"
        "12.03.2025 08:40:02;12.03.2025 08:50:09\n"
        "A;DLK;standby;;;13.03.2025 09:10:11;13.03.2025 13:00:12;13.03.2025 13:15:13\n"
    )
    assert check(Upload("table.csv", table.encode()), region="cgdis").overview.breaches == 0
