"""An independent check by mir_eval and jsonschema: EXPORT-FOLDER SCHEMA-FOLDER PAIRS-FILE. Prints JSON."""
import json
import sys
import warnings
from pathlib import Path

import jsonschema
import mir_eval
import numpy

warnings.simplefilter("ignore")
export, schemas, pairs = (Path(argument) for argument in sys.argv[1:])


def schema(name):
    return json.loads((schemas / f"{name}.json").read_text())


def check_chords(intervals, labels):
    scores = mir_eval.chord.evaluate(intervals, list(labels), intervals, list(labels))
    assert scores["seg"] == 1, "It does not agree with itself."


def check_jams(path):
    jams = json.loads(path.read_text())
    jsonschema.validate(jams, schema("jams_schema"))
    for annotation in jams["annotations"]:
        namespace, rows = annotation["namespace"], annotation["data"]
        values = [row["value"] for row in rows]
        jsonschema.validate(list(set(values)), {"items": schema(namespace)[namespace]["value"]})
        if namespace == "chord":
            check_chords(numpy.array([[row["time"], row["time"] + row["duration"]] for row in rows]), values)


def check(path):
    if path.name.endswith(".jams"):
        check_jams(path)
    elif path.name.endswith(".beats.txt"):
        times, _ = mir_eval.io.load_labeled_events(str(path))
        mir_eval.beat.validate(times, times)
    elif path.name.endswith(".key.lab"):
        mir_eval.util.validate_intervals(mir_eval.io.load_labeled_intervals(str(path))[0])
    else:
        check_chords(*mir_eval.io.load_labeled_intervals(str(path)))


def lane(spans):
    return numpy.array([[span["start"], span["end"]] for span in spans]), [span["label"] for span in spans]


files = [path for path in sorted(export.rglob("*")) if path.suffix in (".lab", ".txt", ".jams")]
failures = []
for path in files:
    try:
        check(path)
    except Exception as error:
        failures.append(f"{path}: {str(error)[:200]}")
scores = [mir_eval.chord.evaluate(*lane(a), *lane(b)) for a, b in json.loads(pairs.read_text())]
json.dump({"files": len(files), "failures": failures, "scores": scores}, sys.stdout, default=float)
