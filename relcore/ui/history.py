"""Undo and redo, for any value that can be compared."""

from dataclasses import dataclass, field
from typing import Generic, TypeVar

Step = TypeVar("Step")
MOST_STEPS = 50


@dataclass
class History(Generic[Step]):
    now: Step
    before: list[Step] = field(default_factory=list)
    after: list[Step] = field(default_factory=list)

    def record(self, step: Step) -> None:
        if step != self.now:
            self.before = [*self.before, self.now][-MOST_STEPS:]
            self.after = []
            self.now = step

    def undo(self) -> Step:
        if self.before:
            self.after.append(self.now)
            self.now = self.before.pop()
        return self.now

    def redo(self) -> Step:
        if self.after:
            self.before.append(self.now)
            self.now = self.after.pop()
        return self.now
