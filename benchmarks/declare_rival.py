"""Declare4Py's side of declare.py. Prints the seconds that checking took, and the violations of each rule."""

import json
import statistics
import sys
import time

import pandas
import pm4py
from Declare4Py.D4PyEventLog import D4PyEventLog
from Declare4Py.ProcessMiningTasks.ConformanceChecking.MPDeclareAnalyzer import MPDeclareAnalyzer
from Declare4Py.ProcessModels.DeclareModel import DeclareModel

if __name__ == "__main__":
    table = pandas.read_csv(sys.argv[1], parse_dates=["time"], dtype={"incident": str})
    table = pm4py.format_dataframe(table[["incident", "activity", "time"]], "incident", "activity", "time")
    traces = pm4py.convert_to_event_log(table)
    traces.properties.update(
        {"pm4py:param:timestamp_key": "time:timestamp", "pm4py:param:activity_key": "concept:name"}
    )
    deadlines = json.loads(sys.argv[2])
    lines = [f"activity {name}" for name in table["activity"].unique()]
    lines += [f"Response[{first}, {then}] | | |0,{seconds},s" for first, then, seconds in deadlines]
    model = DeclareModel().parse_from_string("\n".join(lines))
    analyzer = MPDeclareAnalyzer(D4PyEventLog(log=traces), model, True)
    times = []
    for _ in range(3):
        started = time.perf_counter()
        results = analyzer.run()
        times.append(time.perf_counter() - started)
    checked = results.model_check_res
    counts = [sum(trace[rule].num_violations for trace in checked) for rule in range(len(deadlines))]
    print(json.dumps([statistics.median(times), counts]))
