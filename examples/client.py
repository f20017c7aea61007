"""Drive tubeplan from Python: plan, meet a new obstacle, plan again, and steer a car.

Usage: python3 client.py [path to tubeplan]
"""

import json
import math
import subprocess
import sys
from typing import TypedDict


class Sample(TypedDict):
    t: float
    position: list[float]


class Reply(TypedDict, total=False):
    id: int
    ok: bool
    error: str
    warning: str
    status: str
    start_state: list[float]
    length: float
    duration: float
    samples: list[Sample]
    control: list[float]
    V: float


class Tubeplan:
    def __init__(self, program: str) -> None:
        self.process = subprocess.Popen(
            [program, "serve"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8"
        )
        self.count = 0

    def ask(self, op: str, **keys: object) -> Reply:
        assert self.process.stdin and self.process.stdout
        self.count += 1
        print(json.dumps({"id": self.count, "op": op, **keys}), file=self.process.stdin, flush=True)
        reply: Reply = json.loads(self.process.stdout.readline())
        if not reply["ok"]:
            raise ValueError(reply["error"])
        return reply

    def plan(self) -> Reply:
        reply = self.ask("plan")
        if reply["status"] != "solved":
            sys.exit(f"no plan: {reply}")
        print(f"planned {reply['length']:.2f} m")
        return reply


def drive(state: list[float], control: list[float], dt: float) -> list[float]:
    """Stand in for a real car5: hold the control for dt seconds."""
    x, y, theta, v, omega = state
    rates = [v * math.cos(theta), v * math.sin(theta), omega, *control]
    return [value + rate * dt for value, rate in zip(state, rates)]


def main() -> None:
    tubeplan = Tubeplan(sys.argv[1] if len(sys.argv) > 1 else "tubeplan")
    scene = {
        "version": 1,
        "model": "car5",
        "region": {"min": [0, -20], "max": [40, 20]},
        "body": [0.6, 0.3],
        "start": {"position": [0, 0], "heading": 0},
        "goal": {"min": [30, -1], "max": [32, 1]},
    }
    state = tubeplan.ask("load", scene=scene)["start_state"]
    plan = tubeplan.plan()

    middle = tubeplan.ask("sample", t=plan["duration"] / 2)["samples"][0]["position"]
    cone = {"name": "cone", "cylinder": {"center": middle, "radius": 1}}
    print(tubeplan.ask("update", add=[cone])["warning"])
    plan = tubeplan.plan()

    dt, peak = 0.002, 0.0
    for k in range(int(plan["duration"] / dt)):
        command = tubeplan.ask("step", t=k * dt, state=state)
        if command["status"] != "inside":
            sys.exit(f"the car left its bound: {command}")
        state, peak = drive(state, command["control"], dt), max(peak, command["V"])
    print(f"arrived at ({state[0]:.2f}, {state[1]:.2f}) with V at most {peak:.2f}")
    tubeplan.process.communicate()


if __name__ == "__main__":
    main()
